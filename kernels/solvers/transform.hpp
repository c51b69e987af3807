#pragma once

#include "mesh/field.hpp"

namespace sotto {

/// A matrix that acts along one axis, and has one or two square blocks on its diagonal.
/// `entries[n * pitch + m]` is what point n gives the point m of its block.
struct Transform {
  /// A CPU reads up to this many values past the end of a row, in the matrix and in the field.
  static constexpr int overrun = 32;

  int axis = 0;
  int block = 0;  ///< the points in one
  int pitch = 0;  ///< a multiple of `overrun`
  Span<float> entries;

  /// `box` must begin at zero, and hold whole lines along the axis.
  void apply(const Box& box, const FloatField& from, const FloatField& to) const;
  /// Applies the transforms along x and along y, in either order, while a plane is in the cache.
  static void apply_pair(const Box& box, const Transform& first, const Transform& second,
                         const FloatField& from, const FloatField& spare, const FloatField& to);

  /// Up to this many points along all axes together, it beats a multigrid cycle on this processor.
  static int worthwhile_points();
};

}  // namespace sotto
