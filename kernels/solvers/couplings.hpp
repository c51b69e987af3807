#pragma once

#include "solvers/context.hpp"
#include "solvers/level.hpp"

namespace sotto {

/// A level's conductances as a KokkosSparse matrix C. The operator is its diagonal less C.
class Couplings {
 public:
  /// Equations with the same levels share their `graphs`.
  Couplings(const Level& level, std::deque<Graph>& graphs, Memory& memory);

  void assemble(const Level& level) const;

  /// y += C x. It exists only for the loops of a GPU.
  void add_product(const FloatField& x, const FloatField& y) const;
  /// y = C x. Each product is exact, so the difference from the diagonal's loses nothing.
  void multiply(const Field& x, const Field& y) const;

 private:
  Graph* graph_;
  Span<float> entries_;
};

}  // namespace sotto
