#pragma once

#include "physics/carried.hpp"

namespace sotto {

/// The mean over a wall of what enters: `given` if that exists, and else what the flow and
/// diffusion bring.
double measure_inflow(const Mesh& mesh, int axis, int side, const Field& value,
                      const Carrier& carrier, double diffusivity, const SideValues& given);

/// Adds a given flux to the supply of the cells at a wall, and takes off what the flow seems to
/// bring there from mirrored ghosts.
void supply_from_wall(const Mesh& mesh, int axis, int side, const Field& value,
                      const Vector& mass_flux, const SideValues& given, const Field& supply);

}  // namespace sotto
