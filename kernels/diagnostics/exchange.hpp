#pragma once

#include "physics/lorentz.hpp"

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
  double numerical_heating = 0;
};

/// All but the work and heat of forcing and of adaptive dissipation. The ghosts of the transport
/// velocity must follow the walls.
Exchange measure_exchange(const Mesh& mesh, const Conditions& now, const Gas& gas,
                          const Transport& transport, const Magnetism& magnetism);

/// What the new level of a converged step will be like.
struct Outlook {
  double least_density, least_total_pressure;
  double mass_residual;
  double pressure_swing;      ///< rms of the new level less the old
  double pressure_amplitude;  ///< rms at the midpoint
  bool pressure_reverses;     ///< that swing mostly undoes the last step's
};

/// `last_pressure` is that at the midpoint of the step before.
Outlook measure_outlook(const Mesh& mesh, const Conditions& now, const Gas& gas,
                        const Vector& mass_flux, const Field& last_pressure);

}  // namespace sotto
