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

/// A value in cells across a step.
struct Carried {
  Field old, mid;
};

/// Sets `change` to the explicit update of the midpoint, which `u` carries and which diffuses.
/// `source` may not exist.
void predict_carried(const Mesh& mesh, const Step& step, const Carried& value, const Vector& u,
                     double diffusivity, const Field& source, const Field& change);

/// Adds `change` to `mid`. Returns its largest size, or NaN; and the least and greatest value.
std::array<double, 3> add_carried_change(const Mesh& mesh, const Field& change, const Field& mid);

}  // namespace sotto
