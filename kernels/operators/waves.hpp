#pragma once

#include "mesh/field.hpp"

namespace sotto {

struct Phasor {
  double real = 0, imaginary = 0;
};

/// The waves along one axis at the points of a box, [point][wave].
struct WaveTable {
  Span<Phasor> phases;
  int waves = 0;
};

/// Sets `result` to the real part of a Fourier series, whose amplitudes are [z][y][x]. It sums one
/// axis at a time, so the cost of a point grows with the waves along x alone. Uses up `partial`.
void sum_waves(const Box& box, const Span<Phasor>& amplitudes,
               const std::array<WaveTable, 3>& tables, const std::array<Span<Phasor>, 2>& partial,
               const Field& result);

}  // namespace sotto
