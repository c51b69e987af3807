#pragma once

#include "operators/calculus.hpp"
#include "physics/fields.hpp"

namespace sotto {

/// The mass of a face's control volume over its size, at the old and the new level.
struct FaceDensity {
  double before, after;
};

template <int N, int D>
SOTTO_INLINE FaceDensity face_density(Axis<N> I, const Step& step, const Gas& gas, Index<D> at) {
  const double before = volume_mean_down(I, gas.old.density, at);
  return {before, step.mean.new_level(before, volume_mean_down(I, gas.mid.density, at))};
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
SOTTO_INLINE double mass_residual(const Step& step, const Gas& gas, const Vector& mass_flux,
                                  Index<D> at) {
  return (gas.mid.density(at) - gas.old.density(at)) * (1 / step.lead()) +
         divergence(mass_flux, at);
}

/// Derives the transport velocity, mass flux and temperatures from old and mid, with all ghosts.
void update_transport(const Domain& domain, const Conditions& now, const Gas& gas,
                      const Transport& transport);

}  // namespace sotto
