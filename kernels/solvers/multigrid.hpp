#pragma once

#include <vector>

#include "solvers/algebra.hpp"
#include "solvers/coarsest.hpp"

namespace sotto {

/// A geometric V-cycle in single precision, smoothed by Chebyshev-weighted Jacobi sweeps. Those
/// vectorise, and give the same result on any number of threads.
class Multigrid {
 public:
  Multigrid(const SolverContext& context, const Staggering& staggering, const WallRules& walls);

  [[nodiscard]] const Level& finest() const { return levels_.front(); }
  [[nodiscard]] const Algebra& algebra() const { return *algebra_; }
  [[nodiscard]] bool zero_mean() const { return zero_mean_; }

  /// Zeroes every field; needed once, before the coefficients are first written.
  void clear_fields() const;

  /// Builds the operators from the coefficients in the finest stencil. With `zero_mean` the sources
  /// will sum to zero, and the constant is left out of the solution.
  void prepare(double mean_volume, bool zero_mean);

  /// An approximate solution with its ghosts filled, valid until the next cycle.
  FloatField cycle(const FloatField& source);

 private:
  void cycle_from(std::size_t depth) const;

  std::vector<Level> levels_;
  std::size_t fine_levels_;  ///< those before the coarsest
  std::unique_ptr<Algebra> algebra_;
  std::optional<CoarsestLevels> coarsest_;
  std::size_t levels_in_use_ = 0;  ///< the coarsest count as one
  bool zero_mean_ = false;
};

}  // namespace sotto
