#pragma once

#include <array>

namespace sotto {

/// Into how many blocks to cut each direction, so that `ranks` blocks have the least surface. The
/// entries of `wanted` that are not zero are kept. Throws InputError if there is no way.
std::array<int, 3> decompose(const std::array<int, 3>& cells, int ranks,
                             const std::array<int, 3>& wanted);

}  // namespace sotto
