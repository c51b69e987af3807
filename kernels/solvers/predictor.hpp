#pragma once

#include <vector>

#include "solvers/columns.hpp"

namespace sotto {

/// Guesses a step's solution from the steps before. It finds the combination of past rates of
/// change that would have foretold the latest one, and applies it a step later. Unlike a
/// polynomial, that follows sound which rings from step to step as well as it follows smooth
/// motion.
class Predictor {
 public:
  /// The unknowns share one fit. `depth` past rates are kept; with none, the guess is the last
  /// solution.
  Predictor(const Mesh& mesh, std::vector<Unknown> unknowns, int depth, Memory& memory);

  /// Forgets the past; the unknowns' present values become the next guess.
  void restart();
  /// Forgets the past, and puts the last solution back into the unknowns.
  void rewind();
  /// Notes a solution that lies `interval` after the last one.
  void record(double interval);
  /// Moves the unknowns on from the last solution, by `interval`. Their ghosts are left stale.
  void guess(double interval);

  [[nodiscard]] const std::vector<Unknown>& unknowns() const { return unknowns_; }

  // All that a checkpoint must hold.
  [[nodiscard]] const Field& last(int unknown) const { return last_[unknown]; }
  [[nodiscard]] int rates() const;
  FloatField rate(int column, int unknown) { return rates_.entry(column, unknown); }
  [[nodiscard]] std::vector<double> numbers() const;
  void set_numbers(const std::vector<double>& numbers);

 private:
  [[nodiscard]] int newest() const { return static_cast<int>((solutions_ - 2) % depth_); }

  void fit_factors();

  const Mesh* mesh_;
  std::vector<Unknown> unknowns_;
  int depth_;
  std::int64_t solutions_ = 0;
  std::vector<Field> last_;
  Columns rates_;
  std::vector<double> gram_;  ///< the rates' dot products
  LeastSquares fit_;
  std::vector<double> products_;
};

}  // namespace sotto
