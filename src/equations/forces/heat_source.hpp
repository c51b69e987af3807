#pragma once

#include "equations/forces/force.hpp"

namespace sotto {

/// The case's source, and the heat fluxes that it gives on walls.
struct HeatSource {
  Field power;

  HeatSource(const Case& /*problem*/, Surroundings& surroundings)
      : power(surroundings.heat_source()) {}
  [[nodiscard]] bool present() const { return power.exists(); }

  template <int D>
  SOTTO_INLINE double operator()(const Midpoint& /*gas*/, Index<D> at) const {
    return power(at);
  }
};

}  // namespace sotto
