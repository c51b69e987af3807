#pragma once

#include <string>

#include "physics/fields.hpp"
#include "setup/remarks.hpp"
#include "solvers/helmholtz.hpp"

namespace sotto {

struct Projection {
  double change = 0;     ///< the largest to the vector
  double imbalance = 0;  ///< what is left in any cell, over the vector's largest value
};

/// Takes a gradient from `v` until its divergence is round-off, or falls no further, and fills its
/// ghosts. `poisson` must be prepared, for the `density` that divides the gradient if there is one.
/// The gradient's potential is added to `potential`, if that exists.
Projection project(const Domain& domain, Helmholtz& poisson, const Vector& v,
                   const VectorRules& walls, const Field& density = {},
                   const Field& potential = {});

/// Warns if the imbalance that a projection left in `what` is more than round-off.
void report_imbalance(Remarks& remarks, const std::string& what, double imbalance);

}  // namespace sotto
