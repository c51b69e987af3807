#pragma once

#include <array>

#include "physics/flow.hpp"

namespace sotto {

/// Volume means and extremes of the old level.
struct Totals {
  double mass, pressure, entropy;
  std::array<double, 3> momentum, flux;
  double kinetic_energy, square_field, cross_helicity;
  double square_vorticity, square_current;
  double least_pressure_work, greatest_pressure_work, field_divergence;
  double magnetic_helicity = 0, potential_divergence = 0;
};

Totals measure_totals(const Mesh& mesh, const Flow& f);

}  // namespace sotto
