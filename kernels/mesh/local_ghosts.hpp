#pragma once

#include "mesh/halo.hpp"

namespace sotto {

/// Fills in one launch all the ghosts that need no message: those behind walls and, unless
/// `walls_only`, those across a periodic side. The values are those of going side by side.
void fill_local_ghosts(const Box& box, const Neighbours& neighbours, const HaloBatch& batch,
                       bool walls_only);
void fill_local_ghosts(const Box& box, const Neighbours& neighbours,
                       const HaloBatchOf<float, 1>& batch, bool walls_only);

}  // namespace sotto
