#pragma once

#include "setup/model.hpp"

namespace sotto {

/// Warns of each no-slip wall whose Hartmann or side layer holds too few cells. `hartmann` is that
/// of a unit length, for each component of the applied field.
void check_boundary_layers(Model& model, const std::array<double, 3>& hartmann);

}  // namespace sotto
