#pragma once

#include "setup/model.hpp"

namespace sotto {

/// Warns of each no-slip wall whose Hartmann or side layer holds too few cells. `hartmann` is that
/// of a unit field and a unit length.
void check_boundary_layers(Model& model, const Vector& field, double hartmann);

}  // namespace sotto
