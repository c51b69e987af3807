#pragma once

#include "equations/forces/force.hpp"

namespace sotto {

/// The case's source, and the heat fluxes that it gives on walls.
struct HeatSource {
  Field power;

  HeatSource(const Case& /*problem*/, Surroundings& surroundings)
      : power(surroundings.heat_source()) {}
  [[nodiscard]] bool present() const { return power.exists(); }

  template <class At>
  SOTTO_INLINE double operator()(const Midpoint& /*gas*/, At at) const {
    return power(at);
  }
};

}  // namespace sotto
