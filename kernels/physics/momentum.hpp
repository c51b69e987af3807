#pragma once

#include <array>

#include "operators/elliptic.hpp"
#include "physics/dissipation.hpp"
#include "physics/lorentz.hpp"

namespace sotto {

/// The two halves of the momentum residual. Other forces are added between them.
enum class Terms {
  stresses,  ///< convection, viscosity and the field's force
  inertia,   ///< less the pressure gradient and inertia, and from a force to an update
  all
};

/// Sets `change` to the update of the midpoint velocity that would cancel the momentum residual if
/// no force answered to it. Its ghosts are left stale.
void predict_velocity(const Mesh& mesh, const Conditions& now, Terms terms, const Gas& gas,
                      const Transport& transport, const Magnetism& magnetism,
                      const Dissipation& dissipation, const Vector& change);

/// Makes that update implicit in forces that answer it by `-resistance` times as much.
void resist_change(const Mesh& mesh, const Conditions& now, const Gas& gas,
                   const Vector& resistance, const Vector& change);

/// Sets `result` to the update of one component that a unit force makes if nothing resists it.
void set_free_response(const Mesh& mesh, double lead, const Field& density, int axis,
                       const Field& result);
/// The volume means of `velocity + change` and of `response`, on the faces across a periodic axis.
std::array<double, 2> predicted_mean(const Mesh& mesh, int axis, const Field& velocity,
                                     const Field& change, const Field& response);

/// The volume means of the density times `pattern`, dotted with `velocity + change` and with
/// itself.
std::array<double, 2> overlap(const Mesh& mesh, const Field& density, const Vector& pattern,
                              const Vector& velocity, const Vector& change);

void add_to_update(const Mesh& mesh, AxisSet axes, double factor, const Vector& pattern,
                   const Vector& change);

/// How the field answers a push on the fluid within one step, if that matters.
enum class Response {
  none,
  tension,  ///< frozen in, it bends: a diffusion along the field of lead v_A^2
  drag      ///< slipping through, it brakes at the rate Rm v_A^2
};

/// What resists a change of velocity.
struct Resistances {
  Field density;
  Field viscosity;  ///< relative; exists only if it varies
  Vector field;
  Vector of_forces;  ///< exists only if a force is stiff
};

/// The equation whose filter makes the update implicit in viscosity and in the field's response,
/// for one component.
void set_momentum_equation(const Mesh& mesh, const Conditions& now, const Resistances& resistances,
                           Response response, int axis, const Elliptic& equation);

/// Sets `result` to `share` times the update that the field's drag alone would leave of `change`.
void apply_drag(const Mesh& mesh, const Conditions& now, const Resistances& resistances,
                double share, const Vector& change, const Vector& result);

}  // namespace sotto
