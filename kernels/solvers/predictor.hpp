#pragma once

#include <array>
#include <vector>

#include "solvers/columns.hpp"

namespace sotto {

/// Guesses a step's solution from the steps before: it continues the last rate of change, and adds
/// an acceleration. For that it finds the combination of past accelerations that would have
/// foretold the latest one, and applies it a step later. Unlike a polynomial, that follows sound
/// which rings from step to step as well as it follows smooth motion.
///
/// Only the accelerations are kept in single precision. Rounding the rate too would fill the guess
/// with noise, which is what an iteration is slowest to remove.
class Predictor {
 public:
  /// The unknowns share one fit. `depth` accelerations are kept; with none, the guess is the last
  /// solution.
  Predictor(const Mesh& mesh, std::vector<Unknown> unknowns, int depth, Memory& memory);

  /// Forgets the past; the unknowns' present values become the next guess.
  void restart();
  /// Puts the last solution back into the unknowns.
  void retreat();
  /// The same, and forgets the past.
  void rewind();
  /// Keeps the unknowns' values for comparison, in the place of a rate that there is not yet.
  void set_aside();
  /// Notes a solution that lies `interval` after the last one.
  void record(double interval);
  /// Moves the unknowns on from the last solution, by `interval`. Their ghosts are left stale.
  void guess(double interval);

  /// Factors for an unknown's present value and its last three solutions, and for what was set
  /// aside.
  struct Factors {
    std::array<double, 4> solutions{};
    double aside = 0;
    double earlier_interval = 0;  ///< between the two oldest of those solutions
  };
  /// Sets `sum` to that combination, and `also`.
  void combine(int unknown, const Factors& factors, const Columns::Multiple& also,
               const Field& sum);

  /// How many solutions it remembers, up to the three that combine() can take.
  [[nodiscard]] int remembered() const;
  [[nodiscard]] const std::vector<Unknown>& unknowns() const { return unknowns_; }
  [[nodiscard]] const Field& last(int unknown) const { return last_[unknown]; }

  // All that a checkpoint must hold, beside the unknowns.
  [[nodiscard]] bool has_rate() const { return depth_ > 0 && solutions_ > 1; }
  [[nodiscard]] const Field& rate(int unknown) const { return rate_[unknown]; }
  [[nodiscard]] int accelerations() const;
  FloatField acceleration(int column, int unknown) { return accelerations_.entry(column, unknown); }
  [[nodiscard]] std::vector<double> numbers() const;
  void set_numbers(const std::vector<double>& numbers);

 private:
  [[nodiscard]] int newest() const { return static_cast<int>((solutions_ - 3) % depth_); }

  void fit_factors();

  const Mesh* mesh_;
  std::vector<Unknown> unknowns_;
  int depth_;
  std::int64_t solutions_ = 0;
  double last_interval_ = 0;
  std::vector<Field> last_, rate_;
  Columns accelerations_;
  std::vector<double> gram_;  ///< their dot products
  LeastSquares fit_;
  std::vector<double> products_;
};

}  // namespace sotto
