#pragma once

// Blends of the last midpoints that say how well a step follows a smooth solution. Midpoints stay
// smooth where stiff modes or sound make the levels ring, so neither passes for an error.

#include "equations/quantity.hpp"

namespace sotto {

/// dt^3 / 12 times the third derivative: the error of a midpoint step.
Blend midpoint_error(const Stages& stages);
/// dt^2 / 2 times the second derivative: that of an implicit Euler step.
Blend euler_error(const Stages& stages);
/// How far the old level lies from the parabola of the midpoints.
Blend ringing(const Stages& stages);

}  // namespace sotto
