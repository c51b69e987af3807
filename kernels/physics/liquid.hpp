#pragma once

// What a fluid of unit density has in the place of the equations of mass and energy.

#include <array>

#include "physics/energy.hpp"

namespace sotto {

/// Derives the transport velocity and mass flux, which are both the midpoint's, with all ghosts.
/// They may be its very fields: the flux if there are no openings, and both if there are no walls.
void update_liquid_transport(const Domain& domain, const Conditions& now, const State& mid,
                             const Transport& transport);

/// Sets `source` to the compression that leaves a liquid's new level with no divergence, or as in
/// the paper a gas's midpoint.
EnergyMeans predict_divergence(const Mesh& mesh, const Conditions& now, const Gas& gas,
                               const Prediction& prediction, const FloatField& source);

/// A flow's mean kinetic energy; the largest of its divergence times the narrowest cell's width,
/// and of its components.
struct Imbalance {
  double energy, largest, speed;
};
Imbalance measure_imbalance(const Mesh& mesh, const Vector& u);

}  // namespace sotto
