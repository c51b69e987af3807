#pragma once

#include <cstdint>
#include <string>

#include "run/schedule.hpp"
#include "sotto/simulation.hpp"

namespace sotto {

/// What a run says on standard error: a progress bar on a terminal, plain lines in a log. Only
/// the first rank is heard.
class Console {
 public:
  explicit Console(bool quiet);
  ~Console() { erase_bar(); }
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

  /// A line that is printed even when quiet.
  void warn(const std::string& message);
  /// warn(), for a Simulation that this console outlives.
  [[nodiscard]] Notify notify();
  void inform(const std::string& message);

  /// Starts to measure the pace, at `time` in a run from `origin`. The end may be infinite.
  void start(double origin, double time, double end);
  void progress(std::int64_t step, double time, const StepReport& report);

 private:
  [[nodiscard]] double done(double time) const { return (time - origin_) / (end_ - origin_); }
  [[nodiscard]] std::string status(std::int64_t step, double time, const StepReport& report) const;
  void draw_bar(const std::string& status, double fraction);
  void erase_bar();

  bool quiet_;
  bool terminal_;
  bool bar_shown_ = false;
  double origin_ = 0;
  double start_ = 0;
  double end_ = 0;
  double time_shown_ = 0;
  Stopwatch since_start_;
  Stopwatch since_shown_;
};

}  // namespace sotto
