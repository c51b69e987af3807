#pragma once

#include "solvers/krylov.hpp"

namespace sotto {

/// The paper's linear solver: BiCGSTAB on the operator assembled as a KokkosSparse matrix. Rows and
/// columns are a field's offsets, and the rows of ghosts are empty.
class Bicgstab {
 public:
  Bicgstab(const Level& level, Memory& memory);

  void assemble(const Level& level) const;

  /// As conjugate_gradients.
  double solve(Multigrid& multigrid, KrylovSpace& space, double reduction) const;

 private:
  void multiply(const FloatField& x, const FloatField& product) const;

  Span<std::size_t> row_starts_;
  Span<int> columns_;
  Span<float> entries_;
};

}  // namespace sotto
