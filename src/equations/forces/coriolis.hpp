#pragma once

#include "equations/forces/force.hpp"
#include "physics/rotation.hpp"

namespace sotto {

struct Coriolis : Unresisting {
  Spin spin{};

  Coriolis(const Case& problem, const Surroundings& surroundings) {
    for (int axis = 0; axis < 3 && problem.forcing.rotation; ++axis)
      spin[axis] = (*problem.forcing.rotation)[surroundings.frame().user_axis(axis)];
  }

  [[nodiscard]] double frequency() const { return 2 * std::hypot(spin[0], spin[1], spin[2]); }
  [[nodiscard]] bool present() const { return frequency() > 0; }

  template <int N, class At>
  SOTTO_INLINE double operator()(Axis<N> I, const Midpoint& gas, At at) const {
    return coriolis_force(I, spin, gas.density, gas.velocity, at);
  }
};

}  // namespace sotto
