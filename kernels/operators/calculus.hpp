#pragma once

#include "mesh/field.hpp"
#include "operators/stencil.hpp"

namespace sotto {

/// The I component of the gradient of a value in cells, on the faces across I.
template <int N, class F, int D>
SOTTO_INLINE auto gradient(Axis<N> I, const F& f, Index<D> at) {
  return derivative_down(I, f, at);
}

/// The divergence in cells of `flux(axis, face)`.
template <class F, int D>
SOTTO_INLINE auto divergence_of(const F& flux, Index<D> at) {
  return sum_over_axes([&](auto I) {
    return derivative_up(
        I, [&](auto face) { return flux(I, face); }, at);
  });
}

/// The divergence in cells of a vector on faces.
template <int D>
SOTTO_INLINE double divergence(const Vector& v, Index<D> at) {
  return sum_over_axes([&](auto I) { return derivative_up(I, v[I], at); });
}

/// The divergence at corners of a vector on edges.
template <int D>
SOTTO_INLINE double divergence_at_corner(const Vector& v, Index<D> at) {
  return sum_over_axes([&](auto I) { return derivative_down(I, v[I], at); });
}

/// The I component of the curl of a vector on faces.
template <int N, int D>
SOTTO_INLINE auto curl_on_edge(Axis<N> I, const Vector& v, Index<D> at) {
  const auto J = next(I);
  const auto K = next(J);
  return derivative_down(J, v[K], at) - derivative_down(K, v[J], at);
}

/// The I component of the curl of `v(axis, edge)`.
template <int N, class F, int D>
SOTTO_INLINE auto curl_of(Axis<N> I, const F& v, Index<D> at) {
  const auto J = next(I);
  const auto K = next(J);
  return derivative_up(
             J, [&](auto edge) { return v(K, edge); }, at) -
         derivative_up(
             K, [&](auto edge) { return v(J, edge); }, at);
}

/// The I component of the curl of a vector on edges.
template <int N, int D>
SOTTO_INLINE auto curl_on_face(Axis<N> I, const Vector& v, Index<D> at) {
  return curl_of(
      I, [&](auto J, auto edge) { return v[J](edge); }, at);
}

/// A point's part of the volume integral of `f(axis)` on faces, summed over the components.
template <class F, int D>
SOTTO_INLINE double integrand_on_faces(const F& f, Index<D> at) {
  return sum_over_axes([&](auto I) { return face_volume(I, at) * f(I); });
}

template <class F, int D>
SOTTO_INLINE double integrand_on_edges(const F& f, Index<D> at) {
  return sum_over_axes([&](auto I) { return edge_volume(I, at) * f(I); });
}

}  // namespace sotto
