#pragma once

#include "physics/flow.hpp"

namespace sotto {

/// The rates at which a step moves energy between its forms: volume means at the midpoint.
struct Exchange {
  double expansion_work = 0;
  double viscous_heating = 0;
  double joule_heating = 0;
  double lorentz_work = 0;
  double forcing_work = 0;
  double heat_source = 0;
  double damping_heating = 0;
};

/// The ghosts of `transport` must follow the walls' velocity.
Exchange measure_exchange(const Mesh& mesh, const Flow& f);

/// What the new level of a converged step will be like.
struct Outlook {
  double least_density, least_total_pressure;
  double mass_residual;
  double fastest_change;      ///< of velocity, field, density or background, per time
  double pressure_swing;      ///< rms of the new level less the old
  double pressure_amplitude;  ///< rms at the midpoint
  bool pressure_reverses;     ///< that swing mostly undoes the last step's
};

/// `last_pressure` is that at the midpoint of the step before. Only for a `steady` run does
/// `fastest_change` take in the vectors.
Outlook measure_outlook(const Mesh& mesh, const Flow& f, const Field& last_pressure, bool steady);

}  // namespace sotto
