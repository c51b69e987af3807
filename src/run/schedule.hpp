#pragma once

#include <chrono>

namespace sotto {

/// The multiples of an interval of simulated time. It keeps no state, so resuming cannot upset it.
class Cadence {
 public:
  /// An infinite interval has no multiples.
  explicit Cadence(double interval) : interval_(interval) {}

  /// Whether a step reached a multiple, allowing for round-off.
  [[nodiscard]] bool reached(double before, double after) const;
  /// The first multiple still to be reached; infinity if `end` comes first or is that multiple.
  [[nodiscard]] double next(double time, double end) const;

 private:
  [[nodiscard]] double count(double time) const;

  double interval_;
};

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }
  void restart() { start_ = Clock::now(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// Says when to stop so that the last checkpoint is still written within the wall time.
class Deadline {
 public:
  explicit Deadline(double wall_seconds) : limit_(wall_seconds) {}

  void record_step(double seconds);
  void record_checkpoint(double seconds);
  [[nodiscard]] bool near(double elapsed_seconds) const;

 private:
  double limit_;
  double longest_step_ = 0;
  double longest_checkpoint_ = 0;
};

}  // namespace sotto
