#pragma once

#include "physics/flow.hpp"
#include "solvers/helmholtz.hpp"

namespace sotto {

/// Takes a gradient from `v` until its divergence is round-off, and fills its ghosts. `poisson`
/// must be prepared. The gradient's potential is added to `potential`, if that exists. Returns the
/// largest change to `v`.
double project(const Domain& domain, Helmholtz& poisson, const Vector& v, const VectorRules& walls,
               const Field& potential);

}  // namespace sotto
