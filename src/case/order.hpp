#pragma once

// What grid.order means for each direction.

#include <vector>

#include "sotto/case.hpp"

namespace sotto {

/// The direction is of fourth order.
inline bool is_wide(const Case& problem, int axis) {
  return problem.order == 4 && !problem.boundary[axis] && problem.grid[axis].cells > 1;
}

/// The distances between the faces, or along a wide direction their differences of fourth order.
std::vector<double> cell_widths(const std::vector<double>& faces, bool wide);
/// The means of the faces, likewise.
std::vector<double> cell_centres(const std::vector<double>& faces, bool wide = false);

/// Refuses what fourth order cannot do with its guarantees kept.
void check_order(const Case& problem);

}  // namespace sotto
