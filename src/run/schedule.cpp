#include "run/schedule.hpp"

#include <algorithm>
#include <cmath>

#include "sotto/case.hpp"

namespace sotto {
namespace {

/// Covers the relative error of a time that is the sum of ten million steps.
constexpr double round_off = 1e-9;

/// By what part of an interval a time may miss a multiple. It stays small after a late start.
double slack(double intervals) {
  const double size = std::max(std::abs(intervals), 1.0);
  return std::max(std::min(round_off * size, 1e-2), 1e-15 * size);
}

}  // namespace

double Cadence::count(double time) const {
  const double intervals = time / interval_;
  return std::floor(intervals + slack(intervals));
}

bool Cadence::reached(double before, double after) const { return count(after) > count(before); }

double Cadence::next(double time, double end) const {
  const double number = count(time) + 1;
  // 3 * 0.3 falls just short of 0.9, and landing there would leave a sliver of a last step.
  return (number + slack(number)) * interval_ < end ? number * interval_ : infinity;
}

void Deadline::record_step(double seconds) { longest_step_ = std::max(longest_step_, seconds); }

void Deadline::record_checkpoint(double seconds) {
  longest_checkpoint_ = std::max(longest_checkpoint_, seconds);
}

bool Deadline::near(double elapsed_seconds) const {
  // A batch system starts its clock before sotto does, and the next step may write a snapshot.
  const double margin = std::min(0.05 * limit_, 30.0);
  return elapsed_seconds + 2 * longest_step_ + 3 * longest_checkpoint_ + margin >= limit_;
}

}  // namespace sotto
