#pragma once

// Arithmetic on the fields of periodic runs. It shares no code with the kernels that it checks.

#include <array>
#include <string>
#include <vector>

#include "verify/run.hpp"

namespace sotto::verify {

/// The values of several fields, end to end.
using Values = std::vector<double>;

/// One value a cell: a field on faces loses its last layer, which repeats the first.
Array periodic_field(const Run& run, const std::string& name);
/// The components of "u", "B" or "A".
std::array<Array, 3> periodic_vector(const Run& run, const std::string& name);
Values values_of(const Run& run, const std::vector<std::string>& names);

/// The mean of each value and its neighbour below, or above, along an axis.
Array mean_below(const Array& field, int axis);
Array mean_above(const Array& field, int axis);

/// The curl of a vector on faces: its component along an axis, on the edges along that axis.
Array curl_on_edges(const Run& run, const std::string& vector, int axis);
Array divergence_in_cells(const Run& run, const std::string& vector);

Values difference(Values first, const Values& second);
double largest_magnitude(const Values& values);
double root_mean_square(const Values& values);

}  // namespace sotto::verify
