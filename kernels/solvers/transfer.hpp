#pragma once

#include "solvers/level.hpp"

namespace sotto {

/// Derives the coarse operator from the fine one.
void coarsen_stencil(const Level& fine, const Level& coarse);

/// Sums `residual` over each coarse node's children, into the coarse source.
void restrict_residual(const Level& fine, const FloatField& residual, const Level& coarse);

/// Adds the coarse solution, interpolated linearly, to the fine one. Uses up the fine spare.
void prolong_and_add(const Level& coarse, const Level& fine);

}  // namespace sotto
