#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "sotto/array.hpp"

namespace sotto {

/// One direction of two grids over the same box.
struct LinePair {
  std::vector<double> from, to;  ///< the faces
  bool periodic = true;

  [[nodiscard]] std::int64_t cells_from() const {
    return static_cast<std::int64_t>(from.size()) - 1;
  }
};

/// What interpolation must keep.
struct Quantity {
  int face_direction = -1;  ///< a vector's component lies on the faces normal to this
  bool positive = false;
};

/// Gives a block of a field on the first grid.
using BlockSource = std::function<Array(const Block&)>;

/// Carries a field to a block of the second grid, reading only the cells near that block.
///
/// The field is taken as linear within each cell, and averaged over the new ones, which is second
/// order and keeps its integral. Along its own direction, a vector's component is the integral of
/// its derivative treated so. The new divergence is thus an average of the old, and zero stays
/// zero. A scalar's slopes are limited, so that a jump does not overshoot.
Array regrid(const std::array<LinePair, 3>& lines, const Quantity& quantity, const Block& block,
             const BlockSource& source);

}  // namespace sotto
