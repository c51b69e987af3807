#pragma once

#include "operators/elliptic.hpp"
#include "physics/flow.hpp"

namespace sotto {

/// Sets `change` to the update of the midpoint velocity that would cancel the momentum residual if
/// no force answered to it. Its ghosts are left stale.
void predict_velocity(const Domain& domain, const Flow& f);

/// How the field answers a push on the fluid within one step, if that matters.
enum class Response {
  none,
  tension,  ///< frozen in, it bends: a diffusion along the field of lead v_A^2
  drag      ///< slipping through, it brakes at the rate Rm v_A^2
};

/// The equation whose filter makes that update implicit in viscosity and in the field's response,
/// for one component.
void set_momentum_equation(const Mesh& mesh, const Flow& f, Response response, int axis,
                           const Elliptic& equation);

/// Sets `result` to `share` times the update that drag alone would leave of `change`.
void apply_drag(const Mesh& mesh, const Flow& f, double share, const Vector& result);

}  // namespace sotto
