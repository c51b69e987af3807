#pragma once

#include "equations/forces/force.hpp"

namespace sotto {

/// A force for a unit of mass.
struct Gravity : Unresisting {
  Vector acceleration;

  Gravity(const Case& problem, Surroundings& surroundings) {
    if (problem.physics.fluid == Case::Fluid::gas) acceleration = surroundings.gravity();
  }
  [[nodiscard]] bool present() const { return acceleration.exists(); }

  template <int N, class At>
  SOTTO_INLINE double operator()(Axis<N> I, const Midpoint& gas, At at) const {
    return gas.weight[I](at) * acceleration[I](at);
  }
};

}  // namespace sotto
