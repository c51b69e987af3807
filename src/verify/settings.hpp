#pragma once

// Changes to a shipped case, in the form that --set takes. Join them with +.

#include <string>

#include "sotto/case.hpp"

namespace sotto::verify {

struct Settings {
  Overrides overrides;
};
Settings operator+(Settings first, const Settings& second);

Settings set(const std::string& key, double value);
/// The value is TOML, a bare word or a bare formula.
Settings set(const std::string& key, const std::string& value);

Settings square_grid(int cells);
Settings cubic_grid(int cells);
/// Varies the cells' width smoothly by 30 % either way, along the first so many directions.
Settings stretched(int directions);
Settings time_span(double end, double dt);
Settings without_potential();
Settings with_dissipation();

}  // namespace sotto::verify
