#pragma once

#include <optional>

#include "driver/account.hpp"
#include "driver/accuracy.hpp"
#include "driver/clock.hpp"
#include "driver/failure.hpp"
#include "driver/steadiness.hpp"
#include "equations/flow_solver.hpp"
#include "setup/foresight.hpp"
#include "solvers/predictor.hpp"
#include "sotto/simulation.hpp"

namespace sotto {

/// Advances a Model in time: guesses, converges, retries and accepts each step.
class Stepper {
 public:
  /// Starts from the case's initial state, or from `saved`.
  Stepper(Model& model, StateReader* saved);

  StepReport step(double limit);

  [[nodiscard]] const Clock& clock() const { return clock_; }
  [[nodiscard]] const Account& account() const { return account_; }
  [[nodiscard]] const Speeds& speeds() const { return speeds_; }
  [[nodiscard]] bool steady() const;
  [[nodiscard]] CourantNumbers courant_numbers() const;

  [[nodiscard]] double time_error() const { return accuracy_->error(); }
  /// The quantity that the grid resolves least, and its roughness.
  [[nodiscard]] std::pair<int, double> roughest() const;

  void save(StateWriter& writer);

 private:
  void start();
  void restore(StateReader& saved);
  void build_solvers();

  [[nodiscard]] Clock::Plan plan(double limit) const;
  [[nodiscard]] Goal goal() const;
  enum class Rule { midpoint, euler, damped };
  std::optional<Failure> solve(const Clock::Plan& plan, Rule rule, StepReport& report);
  std::optional<Failure> attempt(const Clock::Plan& plan, StepReport& report);
  std::optional<Failure> solve_twice(const Clock::Plan& plan, Rule rule, StepReport& report);
  void retreat();
  void forget();
  void settle_surroundings();
  void march(const Clock::Plan& plan);
  void require_progress() const;
  std::vector<double*> numbers();
  [[nodiscard]] double courant(const Clock::Plan& plan) const;
  [[nodiscard]] Stage stage() const { return {model_->flow.step.dt, model_->flow.step.lead()}; }
  void take_stock();
  void accept(const Clock::Plan& plan);
  void warn();

  Model* model_;
  Clock clock_;
  Account account_;
  Speeds speeds_{};
  Outlook outlook_{};
  /// The equations' time over the user's: Re / Wo^2.
  double time_scale_;

  std::optional<PotentialSolver> potential_;
  std::optional<FlowSolver> flow_;
  std::optional<Anderson> flow_mixing_, potential_mixing_;
  std::vector<Predictor> predictors_;
  std::vector<std::unique_ptr<Quantity>> quantities_;
  Foresight foresight_;
  std::optional<Accuracy> accuracy_;
  std::optional<Steadiness> steadiness_;
  Accuracy::Verdict verdict_;
  double steady_ = 0;
  double disturbed_ = 0;
  double unsettled_steps_ = 0;
  double rings_ = 0;
  bool jumped_ = false;
  double gauge_ = 0;
  std::array<double, 3> least_roughness_{infinity, infinity, infinity};
};

/// How many past iterations Anderson mixing keeps.
int mixing_depth(const Case& problem);
/// How many accelerations the Predictor of a group of unknowns keeps.
int predictor_depth(const Case& problem, int group);

}  // namespace sotto
