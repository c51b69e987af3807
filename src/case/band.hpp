#pragma once

#include "sotto/case.hpp"

namespace sotto {

/// A wave that fits the box.
struct Wave {
  std::array<int, 3> periods;  ///< along x, y and z
  std::array<double, 3> vector;
};

/// Those that forcing.random drives, with one of each opposite pair. Throws KeyError if there are
/// none or too many, or if the grid cannot hold them.
std::vector<Wave> waves_in_band(const Case& problem);

}  // namespace sotto
