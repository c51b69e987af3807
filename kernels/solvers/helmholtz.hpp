#pragma once

#include "operators/elliptic.hpp"
#include "solvers/krylov.hpp"

namespace sotto {

/// Solves an Elliptic equation by a preconditioned Krylov method. It works in single precision:
/// every caller solves for a correction, and refines in double precision.
/// Sources are scaled, so that a tiny one is solved as well as any.
class Helmholtz {
 public:
  /// Walls that `reflect` or `vanish` hold the solution at zero; nothing flows through the others.
  Helmholtz(const SolverContext& context, const Staggering& staggering, const WallRules& walls);

  /// Write the coefficients on the mesh's closure, then call prepare().
  const Elliptic& equation();

  /// Some wall holds the solution at zero.
  [[nodiscard]] bool anchored() const { return anchored_; }

  /// `zero_mean` is for a pressure, whose absorption may vanish. Each source then loses its mean,
  /// unless the solution is anchored.
  void prepare(bool zero_mean);

  /// Solves for `source - mean`, or if anchored for the whole source, until the residual has fallen
  /// by `reduction`. Fills the solution's ghosts, except behind walls, and returns its mean.
  double solve(double mean, double reduction);

  /// Replaces `field` by the solution for the source `absorption * field`. That turns an explicit
  /// update into an implicit one.
  void filter(const Field& field, double reduction);

 private:
  void claim_space(bool by_modes_alone);

  const Mesh* mesh_;
  KrylovSpace* space_;
  Krylov method_;
  LinearSystem system_;
  Elliptic equation_;
  bool anchored_ = false;
  bool cleared_ = false;
};

}  // namespace sotto
