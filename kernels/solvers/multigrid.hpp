#pragma once

#include <vector>

#include "solvers/level.hpp"

namespace sotto {

/// A geometric V-cycle in single precision, smoothed by Chebyshev-weighted Jacobi sweeps. Those
/// vectorise, and give the same result on any number of threads.
class Multigrid {
 public:
  /// `solution` and `spare` are work space on the mesh's layout, zero behind walls.
  Multigrid(const Mesh& mesh, const Staggering& staggering, const WallRules& walls,
            const FloatField& solution, const FloatField& spare, Memory& memory);

  [[nodiscard]] const Level& finest() const { return levels_.front(); }

  [[nodiscard]] bool zero_mean() const { return zero_mean_; }

  /// Zeroes every field; needed once, before the coefficients are first written.
  void clear_fields() const;

  /// Builds the operators from the coefficients in the finest stencil. With `zero_mean` the sources
  /// will sum to zero, and the constant is left out of the solution.
  void prepare(double mean_volume, bool zero_mean);

  /// An approximate solution with its ghosts filled, valid until the next cycle.
  FloatField cycle(const FloatField& source);

 private:
  void cycle_from(std::size_t depth);

  std::vector<Level> levels_;
  std::size_t levels_in_use_ = 0;
  bool zero_mean_ = false;
};

}  // namespace sotto
