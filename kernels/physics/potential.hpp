#pragma once

// The vector potential in the Coulomb gauge: D A = u x B - j / Rm - grad psi, div A = 0.

#include "operators/elliptic.hpp"
#include "physics/flow.hpp"

namespace sotto {

/// Sets the ghost offsets that give curl A the tangential field of `field` on every wall.
void match_potential_to_walls(const Domain& domain, const Potential& potential,
                              const Vector& field);

/// The paper's predictor: sets `change` to the explicit update of the midpoint potential.
void predict_potential(const Mesh& mesh, const Flow& f);

/// Sets `source` to the divergence that delta psi must remove. Returns its mean, and that of psi.
std::array<double, 2> load_gauge_error(const Mesh& mesh, const Flow& f, const FloatField& source);

/// Updates A and psi together from the solved unit Poisson equation, less `shift`. `resistivity` is
/// set if `change` was filtered. Returns A's largest change and value.
std::array<double, 2> correct_potential(const Domain& domain, const Flow& f,
                                        const Elliptic& poisson, double shift, double resistivity);

/// The same for a planar flow, whose potential is normal to the plane and so has no divergence.
std::array<double, 2> add_normal_change(const Domain& domain, const Flow& f);

/// Fills the ghosts of the midpoint potentials, and their current if it is kept.
void complete_potential(const Domain& domain, const Potential& potential);

/// Sets `result` to the curl of what the midpoint potential lacks of `field`. That is minus the
/// Laplacian of the solenoidal correction to it.
void potential_mismatch(const Mesh& mesh, const Potential& potential, const Vector& field,
                        const Vector& result);

}  // namespace sotto
