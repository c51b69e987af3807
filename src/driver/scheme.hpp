#pragma once

#include <deque>
#include <optional>

#include "driver/newton.hpp"

namespace sotto {

/// The implicit scheme on a case's equations: solves for the midpoint of a step whose length and
/// rule are given, and advances by it.
class Scheme {
 public:
  /// A damped step is implicit Euler, with the energy that it takes turned into heat.
  enum class Rule { midpoint, euler, damped };

  explicit Scheme(Model& model) : model_(&model), equations_(make_equations(model)) {}

  /// One of these comes first. The last only takes the memory that the others would.
  void start(InitialState& initial);
  void restore(StateReader& saved, double time, double last_dt);
  void build();
  void save(StateWriter& writer);

  /// Evaluates the case's formulas: the sources of heat at `heat_time`, inflows at the step's
  /// `end`, and the rest at `time`.
  void set_time(double time, double heat_time, double end);
  /// The same for a level. A formula may have no value there, though it had one at the midpoint.
  void set_level_time(double time);

  void set_step(double dt, Rule rule);
  /// Guesses the midpoint, and converges it for the equations that act on each other or whose
  /// accuracy is watched,
  std::optional<Failure> solve();
  /// and then for the others.
  std::optional<Failure> solve_followers();
  [[nodiscard]] int iterations() const { return systems_.front().iterations(); }
  /// Null if the equations are relaxed.
  [[nodiscard]] const Direct* direct() const { return direct_.get(); }
  [[nodiscard]] int krylov_iterations() const {
    return static_cast<int>(model_->krylov_space.iterations - krylov_before_);
  }

  /// Undoes solve(). With `set_aside`, the predictors keep its solution for comparison.
  void retreat(bool set_aside = false);
  /// The same, but the next guess draws on no past steps.
  void forget();
  void drop_factors() {
    if (direct_) direct_->forget();
  }
  [[nodiscard]] int remembered_steps() const { return predictors_.front()->remembered(); }
  void advance();

  [[nodiscard]] const Equations& equations() const { return equations_; }
  [[nodiscard]] Quantities quantities() const;
  [[nodiscard]] Rates rates() const;

 private:
  [[nodiscard]] bool hard() const;
  std::optional<Failure> follow(bool watched);

  Model* model_;
  Equations equations_;
  std::unique_ptr<Direct> direct_;
  std::deque<System> systems_;
  std::vector<Equation*> followers_;  ///< each has one of the systems after the first
  std::vector<Predictor*> predictors_;
  std::int64_t krylov_before_ = 0;
  double lag_ = 0;  ///< from the last midpoint to the old level
};

}  // namespace sotto
