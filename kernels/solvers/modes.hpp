#pragma once

#include "solvers/nodes.hpp"
#include "solvers/transform.hpp"

namespace sotto {

/// Solves an Elliptic equation with uniform coefficients exactly, by fast diagonalisation: along
/// each axis, a dense matrix takes a field to the modes of the second derivative, and back. Unlike
/// an FFT, that serves any walls, stretching, order and number of cells.
class Modes {
 public:
  /// One rank holds the grid, and that is small enough for dense matrices to pay.
  static bool serve(const Mesh& mesh);

  Modes(const Mesh& mesh, const Staggering& staggering, const WallRules& walls, Memory& memory);

  struct Coefficients {
    double absorption = 0, diffusivity = 0;
    bool zero_mean = false;  ///< the constant is left out
  };
  /// Turns a source, integrated over control volumes, into the solution, and uses up `spare`.
  /// Ghosts are left alone.
  void solve(const Box& box, const Coefficients& coefficients, const FloatField& field,
             const FloatField& spare) const;

 private:
  void find(const Mesh& mesh);

  struct Direction {
    Nodes nodes;
    Transform forward, backward;
    Span<float> values;
  };

  std::array<Direction, 3> along_;
  std::array<int, 3> halves_{};  ///< zero along an axis that does not fold
};

}  // namespace sotto
