#pragma once

#include "equations/forces/force.hpp"

namespace sotto {

/// A force for a unit of volume.
struct BodyForce : Unresisting {
  Vector force;

  explicit BodyForce(const Vector& values) : force(values) {}
  BodyForce(const Case& problem, Surroundings& surroundings) {
    if (const auto& given = problem.forcing.body_force; given && !uses_state(problem, *given))
      force = surroundings.add_vector("forcing.body_force", *given);
  }
  [[nodiscard]] bool present() const { return force.exists(); }

  template <int N, class At>
  SOTTO_INLINE double operator()(Axis<N> I, const Midpoint& /*gas*/, At at) const {
    return force[I](at);
  }
};

}  // namespace sotto
