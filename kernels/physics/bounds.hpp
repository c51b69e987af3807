#pragma once

// How adaptive dissipation keeps a scalar within its bounds.

#include "physics/carried.hpp"

namespace sotto {

/// From the old level, whose ghosts must be filled. Uses up `bends`.
void set_scalar_upwinding(const Domain& domain, const Field& old, const Vector& u,
                          double diffusivity, const Vector& bends, const Upwinding& upwinding);

/// Those shares are fixed before the step, so its new level may still pass the extremes of the old
/// one, and of what a flux from upstream alone would give. This then moves the fluxes towards that,
/// as little as will do (Zalesak 1979). Returns the largest share of its mass that enters a cell
/// in the step; above 1 it can do nothing. Uses up `spare`.
double restore_bounds(const Domain& domain, double dt, const Carried& value,
                      const Vector& mass_flux, const Upwinding& upwinding, const Field& new_density,
                      const Vector& spare, const Field& level);

}  // namespace sotto
