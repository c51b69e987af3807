#pragma once

#include <cstdint>

#include "setup/frame.hpp"

namespace sotto {

/// The SplitMix64 finaliser (Steele, Lea and Flood, 2014). Hashing an index, where a generator
/// would run in sequence, gives the same noise on any number of threads or ranks.
inline std::uint64_t scramble(std::uint64_t bits) {
  bits += 0x9e3779b97f4a7c15U;
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31U);
}

/// Spread evenly from -1 to 1.
inline double between_ones(std::uint64_t bits) {
  return static_cast<double>(bits >> 11U) * 0x1p-52 - 1;
}

/// Fills `edges` with a random potential whose curl passes through no wall, and has the same
/// expected energy in wide and narrow cells. Each `stream` of a seed is independent.
void draw_random_potential(const Frame& frame, std::uint64_t seed, int stream, const Vector& edges);

}  // namespace sotto
