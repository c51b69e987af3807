#include "verify/settings.hpp"

#include <fmt/format.h>

namespace sotto::verify {

Settings operator+(Settings first, const Settings& second) {
  first.overrides.insert(first.overrides.end(), second.overrides.begin(), second.overrides.end());
  return first;
}

Settings set(const std::string& key, double value) { return set(key, fmt::format("{}", value)); }

Settings set(const std::string& key, const std::string& value) { return {{key + "=" + value}}; }

Settings square_grid(int cells) { return set("grid.cells", fmt::format("[{0}, {0}]", cells)); }

Settings cubic_grid(int cells) { return set("grid.cells", fmt::format("[{0}, {0}, {0}]", cells)); }

Settings stretched(int directions) {
  Settings maps;
  for (int axis = 0; axis < directions; ++axis) {
    maps = maps + set(fmt::format("grid.{}_map", "xyz"[axis]), "s - 0.3*sin(2*pi*s)/(2*pi)");
  }
  return maps;
}

Settings time_span(double end, double dt) { return set("time.end", end) + set("time.dt", dt); }

Settings with_dissipation() { return set("physics.dissipation", "adaptive"); }

Settings without_potential() { return set("physics.evolve_potential", "false"); }

}  // namespace sotto::verify
