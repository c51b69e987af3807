#pragma once

// The pressure correction: the Helmholtz equation for delta p, derived from the energy equation so
// that it carries the isentropic sound speed, and the simultaneous update that follows from it.

#include "operators/elliptic.hpp"
#include "physics/flow.hpp"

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

void set_pressure_equation(const Mesh& mesh, const Flow& f, const PressureCorrection& correction);

/// The largest magnitudes.
struct CorrectionSizes {
  double velocity_change, density_change, velocity;
};

/// Updates the midpoint velocity, pressure and density together, and with them the temperature.
CorrectionSizes apply_correction(const Mesh& mesh, const Flow& f,
                                 const PressureCorrection& correction);

}  // namespace sotto
