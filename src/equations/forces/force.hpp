#pragma once

// A force is a small struct, which the list in forces.cpp makes from the case and hands to kernels:
//
//   present()               whether the case has it
//   (I, gas, at)            its value on a face, for a unit of volume
//   stiffness(I, gas, at)   minus its derivative by the velocity there
//   stiff                   whether that can be other than zero
//
// Its work is found from its value, so it cannot be left out of the budget. A source of heat has
// present() and (gas, at), in cells and in the units of rho T.

#include "case/state.hpp"
#include "operators/stencil.hpp"
#include "setup/surroundings.hpp"

namespace sotto {

/// What a force or source may depend on, at the middle of the step.
struct Midpoint {
  Field density;
  Vector velocity;  ///< the one by which a force changes the kinetic energy
  Field temperature;
  Vector weight;  ///< the density on faces that gravity pulls on; it exists only with gravity
  Kokkos::Array<double, 3> bulk_force;
};

/// For a force that does not depend on the velocity.
struct Unresisting {
  static constexpr bool stiff = false;
};

}  // namespace sotto
