#pragma once

#include "mesh/portability.hpp"

namespace sotto {

/// The points of the whole grid, high walls included, with several kinds of unknown on each. An
/// equation reaches the points that touch its own, by a side or a corner.
struct Lattice {
  static constexpr int most_kinds = 8;

  int points[3] = {1, 1, 1};
  bool periodic[3] = {true, true, true};
  int dimensions = 1;
  int kinds = 0;

  SOTTO_INLINE int size() const { return points[0] * points[1] * points[2]; }
  SOTTO_INLINE int neighbours() const { return dimensions == 3 ? 27 : 3 + 6 * (dimensions - 1); }
  SOTTO_INLINE int point(int i, int j, int k) const { return i + points[0] * (j + points[1] * k); }

  SOTTO_INLINE int wrapped(int axis, int i) const {
    return !periodic[axis] ? i : (i < 0 ? points[axis] - 1 : (i == points[axis] ? 0 : i));
  }

  SOTTO_INLINE Kokkos::Array<int, 3> place(int point) const {
    return {{point % points[0], point / points[0] % points[1], point / (points[0] * points[1])}};
  }

  /// The digits of `which`, in base 3, are the steps along the axes, each plus 1.
  SOTTO_INLINE int neighbour(Kokkos::Array<int, 3> at, int which) const {
    for (int axis = 0; axis < dimensions; ++axis, which /= 3)
      at[axis] = wrapped(axis, at[axis] + which % 3 - 1);
    return point(at[0], at[1], at[2]);
  }

  /// Where a matrix holds the derivative of the equation `row` at a point, by the unknown `column`
  /// at a neighbour.
  SOTTO_INLINE std::int64_t entry(std::int64_t at, int row, int which, int column) const {
    return ((at + std::int64_t{column} * size()) * kinds + row) * neighbours() + which;
  }
};

}  // namespace sotto
