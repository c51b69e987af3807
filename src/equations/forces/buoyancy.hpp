#pragma once

#include "equations/forces/force.hpp"

namespace sotto {

/// What is left of gravity in a liquid, whose own weight the pressure bears.
struct Buoyancy : Unresisting {
  Vector gravity;
  double expansion;

  Buoyancy(const Case& problem, Surroundings& surroundings)
      : expansion(problem.physics.expansion.value_or(1)) {
    if (problem.physics.fluid == Case::Fluid::liquid) gravity = surroundings.gravity();
  }
  [[nodiscard]] bool present() const { return gravity.exists(); }

  template <int N, class At>
  SOTTO_INLINE double operator()(Axis<N> I, const Midpoint& liquid, At at) const {
    return -expansion * mean_down(I, liquid.temperature, at) * gravity[I](at);
  }
};

}  // namespace sotto
