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
  /// The finest nodes, with the order and ghosts of the mesh. The levels are of second order.
  [[nodiscard]] const Box& box() const { return box_; }

  /// Zeroes every field; needed once, before the coefficients are first written.
  void clear_fields() const;

  /// Builds the operators from the finest stencil. With `zero_mean` the constant is left out.
  void prepare(bool zero_mean);
  /// Only as much of that as the algebra needs for a Krylov step.
  void prepare_finest() { algebra_->prepare(finest()); }

  /// An approximate solution with its ghosts filled, valid until the next cycle.
  FloatField cycle(const FloatField& source);

 private:
  void cycle_from(std::size_t depth) const;

  std::vector<Level> levels_;
  std::size_t fine_levels_;  ///< those before the coarsest
  Box box_;
  std::unique_ptr<Algebra> algebra_;
  std::optional<CoarsestLevels> coarsest_;
  std::size_t levels_in_use_ = 0;  ///< the coarsest count as one
};

}  // namespace sotto
