#pragma once

#include "operators/calculus.hpp"
#include "physics/dissipation.hpp"

namespace sotto {

/// The mass of a face's control volume over its size, at the old and the new level.
struct FaceDensity {
  double before, after;

  /// What multiplies the change of u, once the mass equation is taken out of that of momentum.
  /// `share` is the new level's in the transport velocity.
  SOTTO_INLINE double inertia(double share) const { return after + share * (before - after); }
};

template <int N, class At>
SOTTO_INLINE FaceDensity face_density(Axis<N> I, const Step& step, const Gas& gas, At at) {
  const double before = volume_mean_down(I, gas.old.density, at);
  return {before, step.mean.new_level(before, volume_mean_down(I, gas.mid.density, at))};
}

template <int N, class At>
SOTTO_INLINE double face_inertia(Axis<N> I, const Step& step, const Gas& gas, At at) {
  const FaceDensity mass = face_density(I, step, gas, at);
  return mass.inertia(step.mean.root_share(mass.before, mass.after));
}

/// div(mass_flux u) on the faces across I, where `u` lies. Its mass fluxes are those of the mass
/// equation, averaged to the face's control volume, so convection makes no kinetic energy.
template <int N, class F, class At>
SOTTO_INLINE double convection(Axis<N> I, const Vector& mass_flux, const F& u, At at) {
  const auto in_cell = [&](auto cell) { return mean_up(I, mass_flux[I], cell); };
  const auto across = [&](auto J) {
    const auto on_edge = [&](auto edge) { return volume_mean_down(I, mass_flux[J], edge); };
    return carried_up(J, on_edge, u, at);
  };
  return carried_down(I, in_cell, u, at) + across(next(I)) + across(next(next(I)));
}

/// The same less u div(mass_flux). It leaves a uniform stream alone, whatever the density does.
template <int N, class At>
SOTTO_INLINE double advection(Axis<N> I, const Vector& mass_flux, const Field& u, At at) {
  const double here = u(at);
  return convection(
      I, mass_flux, [&](auto face) { return u(face) - here; }, at);
}

template <class At>
SOTTO_INLINE double mass_residual(const Step& step, const Gas& gas, const Vector& mass_flux,
                                  At at) {
  return (gas.mid.density(at) - gas.old.density(at)) * (1 / step.lead()) +
         divergence(mass_flux, at);
}

/// Derives the transport velocity, mass flux and temperatures from old and mid, with all ghosts.
void update_transport(const Domain& domain, const Conditions& now, const Gas& gas,
                      const Transport& transport);

/// The same with the isentropic means. `dissipation` and `gravity` exist only if the case has them.
void update_isentropic_transport(const Domain& domain, const Conditions& now, const Gas& gas,
                                 const Dissipation& dissipation, const Vector& gravity,
                                 const Transport& transport);

}  // namespace sotto
