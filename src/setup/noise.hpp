#pragma once

#include <cstdint>

#include "setup/frame.hpp"

namespace sotto {

/// Fills `edges` with a random potential whose curl passes through no wall, and has the same
/// expected energy in wide and narrow cells. Each `stream` of a seed is independent.
void draw_random_potential(const Frame& frame, std::uint64_t seed, int stream, const Vector& edges);

}  // namespace sotto
