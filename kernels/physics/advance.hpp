#pragma once

#include "physics/fields.hpp"

namespace sotto {

/// Turns a converged midpoint into the new level, in the place of the old one; its ghosts are left
/// stale. Density follows from `mass_flux`, so mass is kept at any tolerance. A step that is only
/// roughly converged, on the way to a steady state, would turn its error in div u into spikes of
/// density, and gives no flux.
void advance_gas(const Mesh& mesh, const Conditions& now, const Vector& mass_flux, const Gas& gas);

/// Turns an old level into the new one, ghosts included.
void advance_level(TimeMean mean, const Field& mid, const Field& old);

}  // namespace sotto
