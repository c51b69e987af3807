#pragma once

#include "mesh/field.hpp"
#include "operators/stencil.hpp"

namespace sotto {

/// The I component of the gradient of a value in cells, on the faces across I.
template <int N, class F, class At>
SOTTO_INLINE auto gradient(Axis<N> I, const F& f, At at) {
  return derivative_down(I, f, at);
}

/// The divergence in cells of `flux(axis, face)`.
template <class F, class At>
SOTTO_INLINE auto divergence_of(const F& flux, At at) {
  return sum_over_axes([&](auto I) {
    return derivative_up(
        I, [&](auto face) { return flux(I, face); }, at);
  });
}

/// The divergence in cells of a vector on faces.
template <class At>
SOTTO_INLINE double divergence(const Vector& v, At at) {
  return sum_over_axes([&](auto I) { return derivative_up(I, v[I], at); });
}

/// The divergence at corners of a vector on edges.
template <class At>
SOTTO_INLINE double divergence_at_corner(const Vector& v, At at) {
  return sum_over_axes([&](auto I) { return derivative_down(I, v[I], at); });
}

/// Of a value on the faces across I.
template <int N, class At>
SOTTO_INLINE double laplacian_on_face(Axis<N> I, const Field& f, At at) {
  const auto across = [&](auto J) {
    return derivative_up(
        J, [&](auto edge) { return derivative_down(J, f, edge); }, at);
  };
  return derivative_down(
             I, [&](auto cell) { return derivative_up(I, f, cell); }, at) +
         across(next(I)) + across(next(next(I)));
}

/// The I component of the curl of a vector on faces.
template <int N, class At>
SOTTO_INLINE auto curl_on_edge(Axis<N> I, const Vector& v, At at) {
  const auto J = next(I);
  const auto K = next(J);
  return derivative_down(J, v[K], at) - derivative_down(K, v[J], at);
}

/// The I component of the curl of `v(axis, edge)`.
template <int N, class F, class At>
SOTTO_INLINE auto curl_of(Axis<N> I, const F& v, At at) {
  const auto J = next(I);
  const auto K = next(J);
  return derivative_up(
             J, [&](auto edge) { return v(K, edge); }, at) -
         derivative_up(
             K, [&](auto edge) { return v(J, edge); }, at);
}

/// The I component of the curl of a vector on edges.
template <int N, class At>
SOTTO_INLINE auto curl_on_face(Axis<N> I, const Vector& v, At at) {
  return curl_of(
      I, [&](auto J, auto edge) { return v[J](edge); }, at);
}

/// A point's part of the volume integral of `f(axis)` on faces, summed over the components.
template <class F, class At>
SOTTO_INLINE double integrand_on_faces(const F& f, At at) {
  return sum_over_axes([&](auto I) { return face_volume(I, at) * f(I); });
}

template <class F, class At>
SOTTO_INLINE double integrand_on_edges(const F& f, At at) {
  return sum_over_axes([&](auto I) { return edge_volume(I, at) * f(I); });
}

}  // namespace sotto
