#pragma once

#include "physics/dissipation.hpp"

namespace sotto {

/// Work space, which set_dissipation() uses up.
struct SensorSpace {
  Field log_pressure, speed, squeeze;
  Vector bends;
};

/// Sets the coefficients for a step from its old level.
void set_dissipation(const Domain& domain, const Conditions& now, const State& old,
                     const Vector& field, const SensorSpace& space, const Dissipation& dissipation);

/// The most cells that a front crosses in a unit of time, summed over the directions. The old
/// level's coefficients serve only while it crosses less than one in a step.
double front_rate(const Mesh& mesh, const Fluid& fluid, const State& state);

}  // namespace sotto
