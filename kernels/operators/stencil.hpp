#pragma once

// Two-point differences and means along one axis. `f` is a field or any function of an Index, so
// they compose. A "down" operator takes values at centres to the boundary below (cell to face, face
// to edge); an "up" operator takes values on boundaries to the centre between them.

#include "mesh/index.hpp"
#include "operators/zero.hpp"

namespace sotto {

/// `value`, or Zero if the axis has one cell. The compiler then discards the unused value.
template <int N, int D, class T>
SOTTO_INLINE auto if_resolved(Axis<N> /*axis*/, Index<D> /*at*/, [[maybe_unused]] T value) {
  if constexpr (N < D) {
    return value;
  } else {
    return Zero{};
  }
}

template <int N, class F, int D>
SOTTO_INLINE auto derivative_down(Axis<N> I, const F& f, Index<D> at) {
  return if_resolved(I, at, (f(at) - f(down(I, at))) * at.metric(Metric::inverse_spacing, I));
}

template <int N, class F, int D>
SOTTO_INLINE auto derivative_up(Axis<N> I, const F& f, Index<D> at) {
  return if_resolved(I, at, (f(up(I, at)) - f(at)) * at.metric(Metric::inverse_width, I));
}

/// Plain means, never weighted by distance: the conservation identities rest on that.
template <int N, class F, int D>
SOTTO_INLINE auto mean_down(Axis<N> I, const F& f, Index<D> at) {
  return N < D ? 0.5 * (f(down(I, at)) + f(at)) : 1.0 * f(at);
}

template <int N, class F, int D>
SOTTO_INLINE auto mean_up(Axis<N> I, const F& f, Index<D> at) {
  return N < D ? 0.5 * (f(at) + f(up(I, at))) : 1.0 * f(at);
}

/// <V f> / <V>: the mean that keeps the volume integral of f.
template <int N, class F, int D>
SOTTO_INLINE auto volume_mean_down(Axis<N> I, const F& f, Index<D> at) {
  const auto below = f(down(I, at));
  return N < D ? below + at.metric(Metric::upper_share, I) * (f(at) - below) : 1.0 * below;
}

template <int N, class F, int D>
SOTTO_INLINE auto volume_mean_up(Axis<N> I, const F& f, Index<D> at) {
  const auto weighted = [&](auto point) { return point.metric(Metric::spacing, I) * f(point); };
  return mean_up(I, weighted, at) * at.metric(Metric::inverse_width, I);
}

/// Shares a density on the edges along I among the cells around them.
template <int N, class F, int D>
SOTTO_INLINE auto edges_to_cell(Axis<N> I, const F& f, Index<D> at) {
  const auto J = next(I);
  const auto on_face = [&](auto face) { return volume_mean_up(J, f, face); };
  return volume_mean_up(next(J), on_face, at);
}

/// The plain mean of the four cells around an edge along I.
template <int N, class F, int D>
SOTTO_INLINE auto cells_to_edge(Axis<N> I, const F& f, Index<D> at) {
  const auto J = next(I);
  return mean_down(
      next(J), [&](auto face) { return mean_down(J, f, face); }, at);
}

/// Weights for integrals over `mesh.owned(at_corners)`, which count every point once.
template <int D>
SOTTO_INLINE double cell_volume(Index<D> at) {
  return at.metric(Metric::owned_width, 0) *
         (at.metric(Metric::owned_width, 1) * at.metric(Metric::owned_width, 2));
}

template <int N, int D>
SOTTO_INLINE double face_area(Axis<N> I, Index<D> at) {
  return at.metric(Metric::owned_width, next(I)) * at.metric(Metric::owned_width, next(next(I)));
}

template <int N, int D>
SOTTO_INLINE double face_volume(Axis<N> I, Index<D> at) {
  return at.metric(Metric::owned_spacing, I) * face_area(I, at);
}

template <int N, int D>
SOTTO_INLINE double edge_volume(Axis<N> I, Index<D> at) {
  return at.metric(Metric::owned_width, I) * at.metric(Metric::owned_spacing, next(I)) *
         at.metric(Metric::owned_spacing, next(next(I)));
}

}  // namespace sotto
