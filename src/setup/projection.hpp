#pragma once

#include "physics/flow.hpp"
#include "solvers/helmholtz.hpp"

namespace sotto {

/// Takes a gradient from `v` until its divergence is round-off, and fills its ghosts. `poisson`
/// must be prepared, for the `density` that divides the gradient if there is one. The gradient's
/// potential is added to `potential`, if that exists. Returns the largest change to `v`.
double project(const Domain& domain, Helmholtz& poisson, const Vector& v, const VectorRules& walls,
               const Field& density = {}, const Field& potential = {});

}  // namespace sotto
