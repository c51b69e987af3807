#pragma once

// Signs of fronts that are too sharp for the grid.

#include "physics/fields.hpp"

namespace sotto {

/// The largest ratio of the densities in two neighbouring cells.
double steepest_density_ratio(const Mesh& mesh, const Field& density);

/// The least share that a face has of the mean density of its two cells. Wide means leave less than
/// all beside a jump.
double least_face_density(const Mesh& mesh, const Field& density);

struct Fronts {
  /// Of the density at a common pressure, rho / (rho T)^(1/gamma), which the flow carries
  /// unchanged.
  double least_carried, greatest_carried;
  /// The largest change of velocity across a cell that is squeezed while its neighbour expands, and
  /// by more than a hundredth of the speed of sound.
  double ripple;
};

/// Uses up `spare`.
Fronts measure_fronts(const Domain& domain, const Fluid& fluid, const State& state,
                      const Field& spare);

}  // namespace sotto
