#pragma once

#include <array>

#include "sotto/case.hpp"

namespace sotto {

/// Into how many blocks to cut each direction, so that `ranks` blocks have the least surface. The
/// entries of `wanted` that are not zero are kept. Throws InputError if there is no way.
std::array<int, 3> decompose(const std::array<int, 3>& cells, int ranks,
                             const std::array<int, 3>& wanted,
                             const std::array<int, 3>& fewest_cells = {2, 2, 2});
std::array<int, 3> decompose(const Case& problem, int ranks, const std::array<int, 3>& wanted);

}  // namespace sotto
