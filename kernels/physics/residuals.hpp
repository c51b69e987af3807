#pragma once

// Residuals in double precision, for a direct solver, of those equations whose relaxation has none.

#include "physics/fields.hpp"

namespace sotto {

/// The divergence of the new level, over the inverse of its weight in the mean.
void find_new_divergence(const Mesh& mesh, const Step& step, const Gas& gas, const Field& result);

void find_charge(const Mesh& mesh, const Vector& current, const Field& result);

/// Faraday's law for the field itself. The gradient of its divergence is added, which vanishes in
/// the solution and makes resistivity a Laplacian. Uses up `spare`.
void find_field_residual(const Domain& domain, const Conditions& now, const MagneticField& field,
                         const Vector& electric, const Field& spare, const Vector& result);

}  // namespace sotto
