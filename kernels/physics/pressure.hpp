#pragma once

// The pressure correction: the Helmholtz equation for delta p, derived from the energy equation so
// that it carries the isentropic sound speed, and the simultaneous update that follows from it.

#include "operators/elliptic.hpp"
#include "operators/tally.hpp"
#include "physics/fields.hpp"

namespace sotto {

struct PressureCorrection {
  Elliptic equation;
  /// Set where the velocity update is implicit in viscosity, which then resists compression too.
  double viscosity = 0;
  /// 1 + viscosity times the typical absorption.
  double damping = 1;
  double mean_source = 0;
  /// Taken off delta p, to leave the pressure with zero mean.
  double shift = 0;
};

/// `resistance` is that of stiff forces, if it exists.
void set_pressure_equation(const Mesh& mesh, const Conditions& now, const Gas& gas,
                           const Vector& resistance, const PressureCorrection& correction);

/// Adds the prediction and its correction to the midpoint velocity, pressure and density, and uses
/// the prediction up. Returns the largest change of velocity and of density, and the largest
/// velocity. `viscosity` is the relative one, if that varies.
Tally apply_correction(const Mesh& mesh, const Conditions& now,
                       const PressureCorrection& correction, const Field& viscosity,
                       const Prediction& prediction, const State& mid);

}  // namespace sotto
