#pragma once

// Newtonian stress, without its factor 1 / Re. `mu` is the relative viscosity in cells.

#include "operators/calculus.hpp"
#include "physics/fields.hpp"

namespace sotto {

/// d_J u_K + d_K u_J, on the edges along I.
template <int N, class At>
SOTTO_INLINE auto shear_rate(Axis<N> I, const Vector& u, At at) {
  const auto J = next(I);
  const auto K = next(J);
  return derivative_down(J, u[K], at) + derivative_down(K, u[J], at);
}

template <int N, class Viscosity, class At>
SOTTO_INLINE auto shear_stress(Axis<N> I, const Viscosity& mu, const Vector& u, At at) {
  return cells_to_edge(I, mu, at) * shear_rate(I, u, at);
}

/// In cells.
template <int N, class Viscosity, class At>
SOTTO_INLINE double normal_stress(Axis<N> I, const Viscosity& mu, const Vector& u, At at) {
  return mu(at) * (2.0 * derivative_up(I, u[I], at) - 2.0 / 3.0 * divergence(u, at));
}

template <int N, class Viscosity, class At>
SOTTO_INLINE double viscous_force(Axis<N> I, const Viscosity& mu, const Vector& u, At at) {
  const auto J = next(I);
  const auto K = next(J);
  return derivative_down(
             I, [&](auto cell) { return normal_stress(I, mu, u, cell); }, at) +
         derivative_up(
             J, [&](auto edge) { return shear_stress(K, mu, u, edge); }, at) +
         derivative_up(
             K, [&](auto edge) { return shear_stress(J, mu, u, edge); }, at);
}

/// Differences commute, so a uniform one needs half as many of the mixed ones.
template <int N, class At>
SOTTO_INLINE double viscous_force(Axis<N> I, Uniform /*mu*/, const Vector& u, At at) {
  const auto third_of_divergence = [&](auto cell) { return 1.0 / 3.0 * divergence(u, cell); };
  return laplacian_on_face(I, u[I], at) + gradient(I, third_of_divergence, at);
}

/// The stress of `u` working on the strain of `transport`: exactly what the viscous force takes
/// from the kinetic energy. This is the part in cells,
template <class Viscosity, class At>
SOTTO_INLINE double normal_heating(const Viscosity& mu, const Vector& u, const Vector& transport,
                                   At at) {
  return sum_over_axes(
      [&](auto I) { return normal_stress(I, mu, u, at) * derivative_up(I, transport[I], at); });
}

/// and this the part on the edges along I.
template <int N, class Viscosity, class At>
SOTTO_INLINE auto shear_heating(Axis<N> I, const Viscosity& mu, const Vector& u,
                                const Vector& transport, At at) {
  return shear_stress(I, mu, u, at) * shear_rate(I, transport, at);
}

}  // namespace sotto
