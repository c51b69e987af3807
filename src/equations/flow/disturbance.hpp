#pragma once

// A steady state is trusted only once it has come back from a disturbance.

#include "diagnostics/speeds.hpp"
#include "setup/model.hpp"

namespace sotto {

/// The speed that a state's flow, field and buoyancy could give a disturbance; zero if diffusion
/// is sure to damp every one. `lightness` is the most by which gravity's pull varies, as a share.
double unsettling_speed(const Model& model, const State& state, const Vector& field,
                        const Speeds& speeds, double lightness);

/// Adds a smooth solenoidal flow with no symmetry, of that root mean square, to `velocity`. Leaves
/// `spare` zero.
void stir(const Model& model, double speed, const Vector& spare, const Vector& velocity);

}  // namespace sotto
