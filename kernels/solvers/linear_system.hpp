#pragma once

#include "solvers/modes.hpp"
#include "solvers/multigrid.hpp"

namespace sotto {

/// An Elliptic equation's matrix, and the preconditioner that suits its coefficients: the modes if
/// those are nearly uniform, and else multigrid.
class LinearSystem {
 public:
  LinearSystem(const SolverContext& context, const Staggering& staggering, const WallRules& walls);

  [[nodiscard]] const Level& finest() const { return multigrid_.finest(); }
  [[nodiscard]] const Box& box() const { return multigrid_.box(); }
  [[nodiscard]] const Algebra& algebra() const { return multigrid_.algebra(); }
  [[nodiscard]] bool zero_mean() const { return uniform_.zero_mean; }

  /// Zeroes every field; needed once, before the coefficients are first written.
  void clear_fields() const { multigrid_.clear_fields(); }
  /// Integrates the coefficients in the finest stencil. With `zero_mean` the sources will sum to
  /// zero, and the constant is left out of the solution.
  void prepare(double mean_volume, bool zero_mean);

  /// The modes alone reduce a residual by that much, which leaves nothing to a Krylov method.
  [[nodiscard]] bool is_diagonal(double reduction) const;
  /// For that case: turns a residual in the place of the work space's solution into that solution.
  void solve_by_modes();

  /// An approximate solution, valid until the next call.
  FloatField precondition(const FloatField& residual);
  [[nodiscard]] StepSums apply(const StepVectors& vectors);
  /// But for those behind walls.
  void fill_ghosts(const FloatField& field) const;

 private:
  [[nodiscard]] bool by_modes() const;

  KrylovSpace* space_;
  Multigrid multigrid_;
  std::optional<Modes> modes_;
  Modes::Coefficients uniform_;
  double spread_ = 1;  ///< the largest departure from those, as a share
  bool assembled_ = false;
  std::optional<Halo> wide_halo_;
};

}  // namespace sotto
