#pragma once

#include "operators/elliptic.hpp"
#include "physics/flow.hpp"

namespace sotto {

/// Sets `change` to the update of the midpoint velocity that would cancel the momentum residual if
/// no force answered to it. Its ghosts are left stale.
void predict_velocity(const Domain& domain, const Flow& f);

/// The equation whose filter makes that update implicit in viscosity, for one component.
void set_viscous_equation(const Mesh& mesh, const Flow& f, int axis, const Elliptic& equation);

}  // namespace sotto
