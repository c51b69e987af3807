#include "control/clock.hpp"

#include <algorithm>
#include <cmath>

namespace sotto {
namespace {

/// Times that differ by less than this part of a step differ by rounding.
constexpr double slack = 1e-7;
constexpr double recovery = 1.2;

/// On the way to a steady state, steps grow until they take about this many iterations.
constexpr double steady_iterations = 25;

}  // namespace

double Clock::stride(double rate, double longest) const {
  if (settings_.steady && stride_ > 0) return std::min({stride_, settings_.dt_max, longest});
  if (settings_.dt) return *settings_.dt;
  const double allowed = std::min(settings_.cfl.value_or(1) / rate, longest);
  if (allowed >= settings_.dt_max) return settings_.dt_max;
  if (stride_ == 0) return allowed;
  // Equal steps make far better first guesses, so a stride is kept while it nearly fits.
  return stride_ <= allowed && stride_ > 0.9 * allowed ? stride_ : 0.96 * allowed;
}

Clock::Plan Clock::plan(double limit, double rate, double longest) const {
  const double full = stride(rate, longest);
  double target = std::min(limit, settings_.end);
  if (settings_.dt && !settings_.steady) {
    // Counting steps keeps rounding out of the time, and brings a shortened run back into step.
    const double mark = start_ + (std::floor((time_ - start_) / full + slack) + 1) * full;
    if (mark < target - slack * full) target = mark;
  }
  const double most = std::min(full, ceiling_);
  if (target == infinity) return {most, time_ + most, full};

  const double pieces = std::max(std::ceil((target - time_) / most - slack), 1.0);
  double dt = (target - time_) / pieces;
  for (const double same : {last_dt_, full}) {
    if (std::abs(dt - same) < slack * dt) dt = same;
  }
  return {dt, pieces == 1 ? target : time_ + dt, full};
}

void Clock::accept(const Plan& plan, int iterations, std::optional<double> growth) {
  time_ = plan.end;
  ++steps_;
  last_dt_ = plan.dt;
  iterations_ = iterations;
  stride_ = plan.stride;
  if (settings_.steady) {
    const double suggested = std::clamp(std::sqrt(steady_iterations / iterations), 0.7, 1.5);
    stride_ = std::min(stride_, ceiling_) * growth.value_or(suggested);
  }
  ceiling_ = ceiling_ < plan.stride ? ceiling_ * recovery : infinity;
}

void Clock::transfer(Archive& archive) {
  archive.optional("start", {&start_});
  archive.number("time", time_);
  archive.number("steps", steps_);
  archive.number("last_dt", last_dt_);
  archive.number("iterations", iterations_);
  archive.number("stride", stride_);
  archive.number("ceiling", ceiling_);
}

}  // namespace sotto
