#pragma once

// Fields in cells, for output.

#include "physics/fields.hpp"

namespace sotto {

void compute_temperature(const Mesh& mesh, const Fluid& fluid, const State& state,
                         const Field& result);
/// One component of a vector on faces, or of its curl.
void average_to_cells(const Mesh& mesh, const Vector& v, int axis, const Field& result);
void curl_in_cells(const Mesh& mesh, const Vector& v, int axis, const Field& result);
/// The plain mean of the points around each cell.
void average_corners(const Mesh& mesh, const Staggering& staggering, const Field& f,
                     const Field& result);

}  // namespace sotto
