#pragma once

#include "diagnostics/speeds.hpp"
#include "setup/model.hpp"

namespace sotto {

/// The speed that a state's flow, field and buoyancy could give a disturbance; zero if diffusion
/// is sure to damp every one.
double unsettling_speed(const Model& model, const Speeds& speeds);

/// Adds a smooth solenoidal flow of that root mean square, with no symmetry, to the old level.
void disturb(Model& model, double speed);

}  // namespace sotto
