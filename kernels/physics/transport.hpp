#pragma once

#include "operators/calculus.hpp"
#include "physics/flow.hpp"

namespace sotto {

/// The mass of a face's control volume over its size, at the old and the new level.
struct FaceDensity {
  double before, after;
};

template <int N, int D>
SOTTO_INLINE FaceDensity face_density(Axis<N> I, const Flow& f, Index<D> at) {
  const double before = volume_mean_down(I, f.old.density, at);
  return {before, f.step.mean.new_level(before, volume_mean_down(I, f.mid.density, at))};
}

/// div(mass_flux u_I) on the faces across I. Its mass fluxes are those of the mass equation,
/// averaged to the face's control volume, so convection makes no kinetic energy.
template <int N, int D>
SOTTO_INLINE double convection(Axis<N> I, const Vector& mass_flux, const Vector& u, Index<D> at) {
  const auto in_cell = [&](auto cell) {
    return mean_up(I, mass_flux[I], cell) * mean_up(I, u[I], cell);
  };
  const auto across = [&](auto J) {
    const auto on_edge = [&](auto edge) {
      return volume_mean_down(I, mass_flux[J], edge) * mean_down(J, u[I], edge);
    };
    return derivative_up(J, on_edge, at);
  };
  return derivative_down(I, in_cell, at) + across(next(I)) + across(next(next(I)));
}

template <int D>
SOTTO_INLINE double mass_residual(const Flow& f, Index<D> at) {
  return (f.mid.density(at) - f.old.density(at)) * (1 / f.step.lead()) +
         divergence(f.mass_flux, at);
}

/// Derives the transport velocity, mass flux and temperatures from old and mid, with all ghosts.
void update_transport(const Domain& domain, const Flow& f);

}  // namespace sotto
