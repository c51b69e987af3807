#pragma once

#include "operators/stencil.hpp"
#include "physics/fields.hpp"

namespace sotto {

/// The rate at which an implicit Euler step takes kinetic and magnetic energy, in cells.
template <class At>
SOTTO_INLINE double damping_loss(const Conditions& now, const Gas& gas, const MagneticField& field,
                                 At at) {
  const auto in_cell = [&](auto I) {
    const auto on_face = [&](auto face) {
      return volume_mean_down(I, gas.old.density, face) *
                 square(gas.mid.velocity[I](face) - gas.old.velocity[I](face)) +
             now.fluid.magnetism * square(field.mid[I](face) - field.old[I](face));
    };
    return volume_mean_up(I, on_face, at);
  };
  return sum_over_axes(in_cell) / (2 * now.step.dt);
}

/// Whether update_heat() would find any.
inline bool dissipates(const Conditions& now) {
  const Fluid& fluid = now.fluid;
  return fluid.compressibility > 0 &&
         (fluid.viscosity > 0 || fluid.resistivity * fluid.magnetism > 0 || now.step.damped);
}

/// Adds a heat on the edges along `axes` to the cells around them.
void collect_edge_heat(const Mesh& mesh, AxisSet axes, const Vector& edge_heat, const Field& heat);

/// Sets `heat` to that of viscosity, resistivity and damping, in the units of rho T. The ghosts of
/// the transport velocity must follow the walls. Uses up `edge_heat`.
void update_heat(const Mesh& mesh, const Conditions& now, const Gas& gas,
                 const Transport& transport, const MagneticField& field, const Vector& edge_heat,
                 const Field& heat);

}  // namespace sotto
