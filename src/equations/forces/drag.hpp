#pragma once

#include "equations/forces/force.hpp"

namespace sotto {

/// A friction in proportion to the momentum.
struct Drag {
  Vector rate;

  Drag(const Case& problem, Surroundings& surroundings) {
    if (const auto& given = problem.forcing.drag; given && !uses_state(problem, *given))
      rate = surroundings.add_rate("forcing.drag", *given);
  }
  [[nodiscard]] bool present() const { return rate.exists(); }

  template <int N, class At>
  SOTTO_INLINE double operator()(Axis<N> I, const Midpoint& gas, At at) const {
    return -stiffness(I, gas, at) * gas.velocity[I](at);
  }

  static constexpr bool stiff = true;
  template <int N, class At>
  SOTTO_INLINE double stiffness(Axis<N> I, const Midpoint& gas, At at) const {
    return rate[I](at) * volume_mean_down(I, gas.density, at);
  }
};

}  // namespace sotto
