#pragma once

#include "operators/calculus.hpp"
#include "operators/elliptic.hpp"
#include "physics/fields.hpp"

namespace sotto {

using Spin = Kokkos::Array<double, 3>;

/// -2 density spin x u on the faces across I. It is formed in cells, and goes back to the faces by
/// the adjoint of the mean that brought u there, so it does no work on any grid.
template <int N, class Density, class At>
SOTTO_INLINE double coriolis_force(Axis<N> I, const Spin& spin, const Density& density,
                                   const Vector& u, At at) {
  const auto J = next(I);
  const auto K = next(J);
  const auto in_cell = [&](auto cell) {
    return density(cell) *
           (spin[int{K}] * mean_up(J, u[J], cell) - spin[int{J}] * mean_up(K, u[K], cell));
  };
  return 2 * volume_mean_down(I, in_cell, at);
}

// The parts of the iteration that makes an update of velocity implicit in that force.

/// Sets `turned` to the force of `update` on a unit mass. With that, `stride` takes a step of the
/// recurrence, and is added to `sum`.
void turn_update(const Mesh& mesh, AxisSet axes, const Spin& spin, double weight,
                 const Vector& update, const Vector& turned, const Vector& stride,
                 const Vector& sum);

/// Sets `source` to minus the divergence, and returns its mean.
double load_compression(const Mesh& mesh, const Vector& update, const FloatField& source);

/// Sets `result` to a blend of itself and of `update` less `mobility` times the solved flux.
/// Returns the integral of its square.
double blend_projected(const Mesh& mesh, AxisSet axes, const Elliptic& equation, double mobility,
                       double weight, const Vector& update, const Vector& result);

}  // namespace sotto
