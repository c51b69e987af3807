#pragma once

#include "equations/archive.hpp"
#include "sotto/case.hpp"

namespace sotto {

/// Keeps the time, and chooses the length of each step.
class Clock {
 public:
  explicit Clock(const Case::Time& settings) : settings_(settings) {}

  struct Plan {
    double dt;
    double end;     ///< the time after the step
    double stride;  ///< dt, had no limit or failure shortened it
  };

  /// `rate` is the Courant number of a step of length one.
  /// A step that is not fixed is at most `longest`.
  [[nodiscard]] Plan plan(double limit, double rate, double longest = infinity) const;
  /// Steps towards a steady state begin anew with this length.
  void restart(double dt) { stride_ = dt; }
  /// Towards a steady state the next step is longer by `growth`, or by what the iterations suggest.
  void accept(const Plan& plan, int iterations, std::optional<double> growth = {});
  /// Halves the next attempt; later steps grow back by degrees.
  void reject(const Plan& plan) { ceiling_ = plan.dt / 2; }

  void start_at(double time) { time_ = start_ = time; }

  [[nodiscard]] double start() const { return start_; }
  [[nodiscard]] double time() const { return time_; }
  [[nodiscard]] double last_dt() const { return last_dt_; }
  /// Of the last step.
  [[nodiscard]] int iterations() const { return static_cast<int>(iterations_); }
  [[nodiscard]] std::int64_t steps() const { return static_cast<std::int64_t>(steps_); }

  void transfer(Archive& archive);

 private:
  [[nodiscard]] double stride(double rate, double longest) const;

  Case::Time settings_;
  double start_ = 0;
  double time_ = 0;
  double steps_ = 0;
  double last_dt_ = 0;
  double iterations_ = 0;
  double stride_ = 0;
  double ceiling_ = infinity;
};

}  // namespace sotto
