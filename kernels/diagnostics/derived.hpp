#pragma once

// Fields in cells, for output.

#include "physics/flow.hpp"

namespace sotto {

/// Of the old level.
void compute_temperature(const Mesh& mesh, const Flow& f, const Field& result);
/// One component of a vector on faces, or of its curl.
void average_to_cells(const Mesh& mesh, const Vector& v, int axis, const Field& result);
void curl_in_cells(const Mesh& mesh, const Vector& v, int axis, const Field& result);

}  // namespace sotto
