#pragma once

#include "operators/stencil.hpp"
#include "physics/flow.hpp"

namespace sotto {

/// The rate at which an implicit Euler step takes kinetic and magnetic energy, in cells.
template <int D>
SOTTO_INLINE double damping_loss(const Flow& f, Index<D> at) {
  const auto in_cell = [&](auto I) {
    const auto on_face = [&](auto face) {
      return volume_mean_down(I, f.old.density, face) *
                 square(f.mid.velocity[I](face) - f.old.velocity[I](face)) +
             f.fluid.magnetism * square(f.mid.field[I](face) - f.old.field[I](face));
    };
    return volume_mean_up(I, on_face, at);
  };
  return sum_over_axes(in_cell) / (2 * f.step.dt);
}

/// Sets `heat` to the viscous and Joule heating, that of damping, and the heat source. The ghosts
/// of `transport` must follow the walls' velocity. Uses up `change`.
void update_heat(const Mesh& mesh, const Flow& f);

}  // namespace sotto
