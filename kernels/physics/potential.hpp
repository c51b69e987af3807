#pragma once

// The vector potential in the Coulomb gauge: D A = u x B - j / Rm - grad psi, div A = 0.

#include "operators/elliptic.hpp"
#include "physics/fields.hpp"

namespace sotto {

/// Sets the ghost offsets that give curl A the tangential field of `field` on every wall.
void match_potential_to_walls(const Domain& domain, const Potential& potential,
                              const Vector& field);

/// The paper's predictor: sets `change` to the explicit update of the midpoint potential.
/// `numerical` is the field's added resistivity, on edges, if it exists.
void predict_potential(const Mesh& mesh, const Conditions& now, const Vector& u, const Potential& a,
                       const FloatVector& numerical, const Vector& change);

/// Sets `source` to the divergence that delta psi must remove. Returns its mean, and that of psi.
std::array<double, 2> load_gauge_error(const Mesh& mesh, const Step& step, const Potential& a,
                                       const Vector& change, const FloatField& source);

/// Updates A and psi together from the solved unit Poisson equation, less `shift`. `resistivity` is
/// set if `change` was filtered. Returns A's largest change and value.
std::array<double, 2> correct_potential(const Domain& domain, const Step& step,
                                        const Vector& change, const Elliptic& poisson, double shift,
                                        double resistivity, const Potential& a);

/// The same for a planar flow, whose potential is normal to the plane and so has no divergence.
std::array<double, 2> add_normal_change(const Domain& domain, const Field& change,
                                        const Potential& potential);

/// Fills the ghosts of the midpoint potentials, and their current if it is kept.
void complete_potential(const Domain& domain, const Potential& potential);

/// Turns the midpoint into the new level, in the place of the old one.
void advance_potential(const Domain& domain, TimeMean mean, const Potential& a);

/// Sets `result` to the curl of what the midpoint potential lacks of `field`. That is minus the
/// Laplacian of the solenoidal correction to it.
void potential_mismatch(const Mesh& mesh, const Potential& potential, const Vector& field,
                        const Vector& result);

}  // namespace sotto
