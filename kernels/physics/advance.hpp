#pragma once

#include "physics/flow.hpp"

namespace sotto {

/// Turns a converged midpoint into the new level, in the place of the old one, with all ghosts.
/// Density follows from the mass flux, so mass is kept at any tolerance. A step that is only
/// roughly converged, on the way to a steady state, would turn its error in div u into spikes of
/// density: there `through_flux` is false.
void advance_state(const Domain& domain, const Flow& f, bool through_flux);

void advance_potential(const Domain& domain, const Flow& f);

void fill_ghosts(const Domain& domain, const State& state);

}  // namespace sotto
