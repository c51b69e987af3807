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
};

/// The ghosts of `transport` must follow the walls' velocity.
Exchange measure_exchange(const Mesh& mesh, const Flow& f);

/// What the new level of a converged step will be like.
struct Outlook {
  double least_density, least_total_pressure;
  double mass_residual;
  double fastest_change;      ///< of velocity, field or density, per time
  double pressure_swing;      ///< rms of the new level less the old
  double pressure_amplitude;  ///< rms at the midpoint
};

Outlook measure_outlook(const Mesh& mesh, const Flow& f);

}  // namespace sotto
