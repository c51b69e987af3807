#pragma once

#include <vector>

#include "solvers/columns.hpp"

namespace sotto {

/// Anderson mixing: after each relaxation, moves on to the combination of recent results whose
/// update would be smallest. On a linear problem that is GMRES, with the relaxation as its
/// preconditioner, and it needs no Jacobian.
class Anderson {
 public:
  /// `scalars` are unknowns on the host, which are mixed along with the fields.
  Anderson(const Mesh& mesh, std::vector<Unknown> unknowns, std::vector<double*> scalars, int depth,
           Memory& memory);

  [[nodiscard]] int depth() const { return depth_; }

  void restart() { rounds_ = 0; }
  /// Call before each relaxation.
  void remember();
  /// Call after it. `weights` makes the unknowns' updates comparable. Returns whether the unknowns
  /// changed; their ghosts are then stale.
  bool mix(const std::vector<double>& weights);

 private:
  [[nodiscard]] int slot() const { return (rounds_ - 1) % depth_; }

  const Mesh* mesh_;
  std::vector<Unknown> unknowns_;
  std::vector<double*> scalars_;
  int depth_;
  int rounds_ = 0;

  std::vector<Field> before_;
  Columns updates_;  ///< differences of successive updates, and in the last column the latest one
  Columns results_;  ///< differences of successive results
  std::vector<double> scalars_before_;
  std::vector<std::vector<double>> scalar_results_;
  LeastSquares fit_;
  std::vector<double> products_;
};

}  // namespace sotto
