#include "case/band.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/key_error.hpp"
#include "case/keys.hpp"

namespace sotto {

std::vector<Wave> waves_in_band(const Case& problem) {
  constexpr double two_pi = 6.283185307179586;
  constexpr double most_candidates = 3e5;
  const char* key = "forcing.random.wavenumbers";
  const auto [low, high] = problem.forcing.random.value().wavenumbers;
  // A wave at the very end of the band belongs to it.
  const double reach = high * (1 + 1e-12);
  std::array<double, 3> unit{};
  std::array<int, 3> most{};
  double candidates = 1;
  double longest = infinity;
  for (int axis = 0; axis < 3; ++axis) {
    const Case::Direction& direction = problem.grid[axis];
    if (direction.cells == 1) continue;
    unit[axis] = two_pi / (direction.high - direction.low);
    longest = std::min(longest, unit[axis]);
    const double periods = std::floor(reach / unit[axis]);
    if (2 * periods >= direction.cells) {
      throw KeyError(key,
                     fmt::format("the grid holds only waves below {:.4g} along {}",
                                 unit[axis] * direction.cells / 2, axis_name(axis)),
                     "grid.cells");
    }
    most[axis] = static_cast<int>(periods);
    candidates *= 2 * periods + 1;
  }
  if (candidates > most_candidates)
    throw KeyError(key, "reaches too far: at most 32 waves may span a cube, or 273 a square");

  std::vector<Wave> waves;
  for (int a = -most[0]; a <= most[0]; ++a) {
    for (int b = -most[1]; b <= most[1]; ++b) {
      for (int c = -most[2]; c <= most[2]; ++c) {
        const Wave wave{{a, b, c}, {a * unit[0], b * unit[1], c * unit[2]}};
        const double size = std::hypot(wave.vector[0], wave.vector[1], wave.vector[2]);
        if (wave.periods > std::array<int, 3>{} && size >= low * (1 - 1e-12) && size <= reach)
          waves.push_back(wave);
      }
    }
  }
  if (!waves.empty()) return waves;
  throw KeyError(
      key, fmt::format("the band from {:g} to {:g} is empty: no wave that fits the box lies in "
                       "it. The longest has the wavenumber {:.6g}",
                       low, high, longest));
}

}  // namespace sotto
