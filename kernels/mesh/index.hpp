#pragma once

#include <array>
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
  // For wide stencils, four rows each: the weights in a volume mean, from the lowest point up.
  shares_of_cells,
  shares_of_faces = shares_of_cells + 4,
  count = shares_of_faces + 4
};

SOTTO_INLINE constexpr Metric operator+(Metric first, int rows) {
  return static_cast<Metric>(static_cast<int>(first) + rows);
}

/// How many cells a wide stencil reaches.
inline constexpr int wide_reach = 3;

/// How a field is stored: x fastest, with ghost layers around each of the first `dimensions`
/// directions. The others have one cell.
struct Layout {
  int dimensions = 1;
  /// One along the axes whose stencils are wide, which is of fourth order, and else zero.
  double far[3] = {0, 0, 0};
  std::ptrdiff_t origin = 0;
  std::ptrdiff_t stride_y = 0;
  std::ptrdiff_t stride_z = 0;
  std::ptrdiff_t size = 0;
  Kokkos::View<const double*, Kokkos::MemoryUnmanaged> metrics;
  std::ptrdiff_t metric_start[4] = {0, 0, 0, 0};  ///< of each axis in one kind's row, and its end

  [[nodiscard]] bool wide() const { return far[0] + far[1] + far[2] > 0; }
  /// The layers that are filled.
  [[nodiscard]] int ghosts(int axis) const { return far[axis] > 0 ? wide_reach : 1; }

  SOTTO_INLINE std::ptrdiff_t offset(int i, int j, int k) const {
    return origin + i + j * stride_y + k * stride_z;
  }
  SOTTO_INLINE std::ptrdiff_t stride(int axis) const {
    return axis == 0 ? 1 : (axis == 1 ? stride_y : stride_z);
  }
  SOTTO_INLINE std::ptrdiff_t metric_offset(Metric kind, int axis, int i) const {
    return static_cast<int>(kind) * metric_start[3] + metric_start[axis] + wide_reach + i;
  }

  /// Lays out a table with the metrics before `end`, for `points` and all ghosts; returns its size.
  std::ptrdiff_t arrange_metrics(Metric end, const int (&points)[3]) {
    for (int axis = 0; axis < 3; ++axis)
      metric_start[axis + 1] = metric_start[axis] + (points[axis] + 2 * wide_reach + 1);
    return metric_offset(end, 0, -wide_reach);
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
///
/// The operators take their order from the point's type: a `Wide` one has their four-point forms.
template <int D, bool Wide = false>
struct Index {
  static constexpr int dimensions = D;
  static constexpr bool wide = Wide;

  const Layout* layout;
  int i, j, k;
  std::ptrdiff_t offset;

  SOTTO_INLINE int along(int axis) const { return axis == 0 ? i : (axis == 1 ? j : k); }

  SOTTO_INLINE Index moved(int axis, int by) const {
    const int x = i + (axis == 0 ? by : 0);
    const int y = j + (axis == 1 ? by : 0);
    const int z = k + (axis == 2 ? by : 0);
    // From the first form a compiler sees where two ways lead to one point, and loads that once.
    return {layout, x, y, z, Wide ? layout->offset(x, y, z) : offset + by * layout->stride(axis)};
  }

  SOTTO_INLINE double metric(Metric kind, int axis) const {
    return 0 <= axis && axis < D ? layout->metrics(layout->metric_offset(kind, axis, along(axis)))
                                 : 1.0;
  }
};

/// The neighbours along an axis. Where it has one cell, that is the point itself.
template <int N, class At>
SOTTO_INLINE At down(Axis<N> /*axis*/, At at, int by = 1) {
  return N < At::dimensions ? at.moved(N, -by) : at;
}

template <int N, class At>
SOTTO_INLINE At up(Axis<N> /*axis*/, At at, int by = 1) {
  return N < At::dimensions ? at.moved(N, by) : at;
}

// A linter finds nothing new in a second and third copy of each kernel.
#ifdef __clang_analyzer__
inline constexpr int fewest_dimensions = 3;
#else
inline constexpr int fewest_dimensions = 1;
#endif

/// The kinds of point that a kernel is compiled for.
template <bool Wide, int LeastDimensions = fewest_dimensions, int MostDimensions = 3>
struct Points {
  static constexpr bool wide = Wide;
  static constexpr int least = LeastDimensions;
  static constexpr int most = MostDimensions;

  using Near = Points<false, least, most>;
  using Higher = Points<wide, least + 1, most>;
  using Lowest = Index<least, wide>;
};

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

  /// Wider by `near` points along the axes of second order, and by `far` along the others.
  [[nodiscard]] Box grown(std::array<int, 2> near, std::array<int, 2> far) const {
    Box box = *this;
    for (int axis = 0; axis < layout.dimensions; ++axis) {
      const auto [low, high] = layout.far[axis] > 0 ? far : near;
      box.begin[axis] -= low;
      box.end[axis] += high;
    }
    return box;
  }

  [[nodiscard]] Box with_ghosts() const { return grown({1, 1}, {wide_reach, wide_reach}); }

  /// The same points, with stencils of second order and one layer of ghosts.
  [[nodiscard]] Box near() const {
    Box box = *this;
    for (double& far : box.layout.far) far = 0;
    return box;
  }
};

/// A layout for `points` along each direction, plus a `margin` of ghosts. Rows start on cache
/// lines.
inline Layout padded_layout(int dimensions, const int (&points)[3], int margin = 1) {
  constexpr std::ptrdiff_t line = 8;
  Layout layout;
  layout.dimensions = dimensions;
  layout.stride_y = (points[0] + 2 * margin + line - 1) / line * line;
  layout.stride_z = layout.stride_y * (dimensions > 1 ? points[1] + 2 * margin : 1);
  layout.origin = line + margin * ((dimensions > 1 ? layout.stride_y : 0) +
                                   (dimensions > 2 ? layout.stride_z : 0));
  layout.size = line + layout.stride_z * (dimensions > 2 ? points[2] + 2 * margin : 1);
  return layout;
}

}  // namespace sotto
