#pragma once

#include <array>

#include "physics/fields.hpp"

namespace sotto {

/// What passes through one wall at the midpoint of a step: means over its area, into the fluid.
struct WallFlux {
  double conduction = 0;  ///< -k dT/dn, with the relative conductivity
  double power = 0;       ///< the work of a sliding wall, and the Poynting flux
  /// The viscous force of the fluid on the wall, along the next axis and the one after.
  std::array<double, 2> shear{};
  double temperature = 0;
};
using WallFluxes = std::array<std::array<WallFlux, 2>, 3>;

/// The ghosts of `transport` must be mirrored, as Ohm's law has them.
WallFluxes measure_wall_fluxes(const Domain& domain, const Conditions& now, const Gas& gas,
                               const Transport& transport, const MagneticField& field,
                               const Conductor& conductor);

/// The volume mean, weighted with the mass flux along `axis`, or plain if that is -1.
double bulk_temperature(const Mesh& mesh, const Transport& transport, int axis);

}  // namespace sotto
