#pragma once

#include <optional>

#include "driver/account.hpp"
#include "driver/clock.hpp"
#include "driver/failure.hpp"
#include "equations/flow_solver.hpp"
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

  void save(StateWriter& writer);

 private:
  void start();
  void restore(StateReader& saved);
  void build_solvers();

  [[nodiscard]] Clock::Plan plan(double limit) const;
  [[nodiscard]] Goal goal() const;
  std::optional<Failure> attempt(const Clock::Plan& plan, StepReport& report);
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
};

/// How many past iterations Anderson mixing keeps.
int mixing_depth(const Case& problem);
/// How many accelerations the Predictor of a group of unknowns keeps.
int predictor_depth(const Case& problem, int group);

}  // namespace sotto
