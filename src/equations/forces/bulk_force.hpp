#pragma once

#include "equations/forces/force.hpp"

namespace sotto {

/// The uniform force that holds forcing.bulk_velocity. The flow solves for its size.
struct BulkForce : Unresisting {
  bool wanted = false;

  BulkForce(const Case& problem, Surroundings& /*surroundings*/) {
    for (const auto& along : problem.forcing.bulk_velocity) wanted = wanted || along.has_value();
  }
  [[nodiscard]] bool present() const { return wanted; }

  template <int N, class At>
  SOTTO_INLINE double operator()(Axis<N> /*axis*/, const Midpoint& gas, At /*at*/) const {
    return gas.bulk_force[N];
  }
};

}  // namespace sotto
