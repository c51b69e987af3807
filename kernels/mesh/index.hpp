#pragma once

#include <cstddef>
#include <cstdint>

#include "mesh/portability.hpp"

namespace sotto {

/// A direction known at compile time, so that a stencil is written once for all three.
template <int N>
struct Axis {
  SOTTO_INLINE constexpr operator int() const { return N; }
};
using X = Axis<0>;
using Y = Axis<1>;
using Z = Axis<2>;

template <int N>
SOTTO_INLINE constexpr Axis<(N + 1) % 3> next(Axis<N> /*axis*/) {
  return {};
}

/// The axes from `begin` up to `end`.
struct AxisSet {
  int begin = 0;
  int end = 3;

  SOTTO_INLINE bool has(int axis) const { return begin <= axis && axis < end; }
};

template <class Function>
SOTTO_INLINE void for_axes(const Function& function) {
  function(X{});
  function(Y{});
  function(Z{});
}

template <class Function>
SOTTO_INLINE auto sum_over_axes(const Function& function) {
  return function(X{}) + function(Y{}) + function(Z{});
}

/// What the grid tabulates along each direction.
enum class Metric {
  inverse_spacing,  ///< spacing is the distance between the centres on either side of a face
  owned_width,      ///< as width, but zero beyond a wall
  width,            ///< of a cell; multigrid's levels have only the metrics before this one
  inverse_width,
  spacing,
  owned_spacing,  ///< as spacing, but on a wall only the half inside
  upper_share,    ///< how much of the spacing lies in the upper cell
  count
};

/// How a field is stored: x fastest, with one ghost layer around each of the first `dimensions`
/// directions. The others have one cell.
struct Layout {
  int dimensions = 1;
  std::ptrdiff_t origin = 0;
  std::ptrdiff_t stride_y = 0;
  std::ptrdiff_t stride_z = 0;
  std::ptrdiff_t size = 0;
  Kokkos::View<const double*, Kokkos::MemoryUnmanaged> metrics;
  std::ptrdiff_t metric_start[4] = {0, 0, 0, 0};  ///< of each axis in one kind's row, and its end

  SOTTO_INLINE std::ptrdiff_t offset(int i, int j, int k) const {
    return origin + i + j * stride_y + k * stride_z;
  }
  SOTTO_INLINE std::ptrdiff_t stride(int axis) const {
    return axis == 0 ? 1 : (axis == 1 ? stride_y : stride_z);
  }
  SOTTO_INLINE std::ptrdiff_t metric_offset(Metric kind, int axis, int i) const {
    return static_cast<int>(kind) * metric_start[3] + metric_start[axis] + 1 + i;
  }

  /// Lays out a table with the metrics before `end`, from point -1 to one past `points`; returns
  /// its size.
  std::ptrdiff_t arrange_metrics(Metric end, const int (&points)[3]) {
    for (int axis = 0; axis < 3; ++axis)
      metric_start[axis + 1] = metric_start[axis] + points[axis] + 3;
    return metric_offset(end, 0, -1);
  }
};

/// A point of a grid with D dimensions. It names a cell, and with it the three faces and the three
/// edges that touch the cell's lowest corner:
///
///          +---------+
///          |         |      o  cell:     density, pressure, temperature
///          >    o    |      >  x face:   u_x, B_x, A_x
///     y    |         |      ^  y face:   u_y, B_y, A_y
///     |    *----^----+      *  z edge:   j_z, E_z, vorticity, shear stress
///     +--x
template <int D>
struct Index {
  static constexpr int dimensions = D;

  const Layout* layout;
  int i, j, k;
  std::ptrdiff_t offset;

  SOTTO_INLINE int along(int axis) const { return axis == 0 ? i : (axis == 1 ? j : k); }

  SOTTO_INLINE Index moved(int axis, int by) const {
    return {layout, i + (axis == 0 ? by : 0), j + (axis == 1 ? by : 0), k + (axis == 2 ? by : 0),
            offset + by * layout->stride(axis)};
  }

  SOTTO_INLINE double metric(Metric kind, int axis) const {
    return 0 <= axis && axis < D ? layout->metrics(layout->metric_offset(kind, axis, along(axis)))
                                 : 1.0;
  }
};

/// The neighbours along an axis. Where it has one cell, that is the point itself.
template <int N, int D>
SOTTO_INLINE Index<D> down(Axis<N> /*axis*/, Index<D> at) {
  return N < D ? at.moved(N, -1) : at;
}

template <int N, int D>
SOTTO_INLINE Index<D> up(Axis<N> /*axis*/, Index<D> at) {
  return N < D ? at.moved(N, 1) : at;
}

class Team;

/// The points that a kernel visits.
struct Box {
  Layout layout;
  int begin[3] = {0, 0, 0};
  int end[3] = {1, 1, 1};
  const Team* team = nullptr;  ///< the ranks that a reduction spans; none if it is local

  SOTTO_INLINE int extent(int axis) const { return end[axis] - begin[axis]; }
  SOTTO_INLINE std::int64_t size() const { return std::int64_t{extent(0)} * extent(1) * extent(2); }

  /// The single layer `index` across an axis.
  [[nodiscard]] Box layer(int axis, int index) const {
    Box box = *this;
    box.begin[axis] = index;
    box.end[axis] = index + 1;
    return box;
  }

  /// Wider by `low` and `high` points in every direction that has ghosts.
  [[nodiscard]] Box grown(int low, int high) const {
    Box box = *this;
    for (int axis = 0; axis < layout.dimensions; ++axis) {
      box.begin[axis] -= low;
      box.end[axis] += high;
    }
    return box;
  }
};

/// A layout for `points` along each direction, plus ghosts. Rows start on cache lines.
inline Layout padded_layout(int dimensions, const int (&points)[3]) {
  constexpr std::ptrdiff_t line = 8;
  Layout layout;
  layout.dimensions = dimensions;
  layout.stride_y = (points[0] + 2 + line - 1) / line * line;
  layout.stride_z = layout.stride_y * (dimensions > 1 ? points[1] + 2 : 1);
  layout.origin =
      line + (dimensions > 1 ? layout.stride_y : 0) + (dimensions > 2 ? layout.stride_z : 0);
  layout.size = line + layout.stride_z * (dimensions > 2 ? points[2] + 2 : 1);
  return layout;
}

}  // namespace sotto
