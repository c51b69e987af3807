#pragma once

#include <vector>

#include "solvers/level.hpp"

namespace sotto {

/// The levels for a quantity with that staggering and those walls, from the mesh itself down to one
/// node. The finest level shares the mesh's offsets, and has no vectors yet. No field is cleared.
std::vector<Level> build_hierarchy(const Mesh& mesh, const Staggering& staggering,
                                   const WallRules& walls, Memory& memory);

}  // namespace sotto
