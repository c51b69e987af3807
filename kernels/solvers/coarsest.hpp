#pragma once

#include <vector>

#include "solvers/level.hpp"

namespace sotto {

/// The levels that are too small to be worth a launch a sweep. One kernel prepares them all, and
/// one runs their part of the cycle. Every rank holds them whole.
class CoarsestLevels {
 public:
  /// Takes the levels from `first` on.
  CoarsestLevels(const std::vector<Level>& levels, std::size_t first, Memory& memory);

  /// Derives all from the stencil of the first. `zero_mean` leaves out the last, single node.
  void prepare(bool zero_mean);

  /// From the source of the first to its solution, with ghosts filled.
  void cycle() const;

 private:
  Span<LevelFields> levels_;
  Span<float> radii_;
  int dimensions_;
  int usable_ = 0;
};

}  // namespace sotto
