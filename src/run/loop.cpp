#include "run/loop.hpp"

#include <optional>
#include <string>

#include "io/ranks.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

class Loop {
 public:
  Loop(const Case& problem, Simulation& simulation, Recorder& recorder, Sitting& sitting)
      : problem_(problem), simulation_(simulation), recorder_(recorder), sitting_(sitting) {}

  Summary run() {
    // Saving at once proves that the folder takes checkpoints, and times one for the deadline.
    save();
    sitting_.console.start(recorder_.first_time(), simulation_.time(), problem_.time.end);
    stop_ = StopSignals::name_of(ranks::largest([&] { return sitting_.signals.received(); }));
    while (!simulation_.finished() && !stop_) {
      step();
      if (checkpoint_due_ && !stop_ && !simulation_.finished()) save();
    }
    // An early stop takes no snapshot: the numbering must not depend on where a run was cut.
    if (!simulation_.finished()) return save(Status::stopped, stop_.value_or(""));
    recorder_.snapshot();
    return save(simulation_.steady() ? Status::steady : Status::finished);
  }

  void save_last_good_state(const SolverError& failure) {
    try {
      recorder_.snapshot();
      save(Status::failed, failure.what());
      sitting_.console.warn("the last snapshot and the checkpoint hold the last good state");
    } catch (const Error& error) {
      sitting_.console.warn(std::string("the last good state was not saved: ") + error.what());
    }
  }

 private:
  void step() {
    const Stopwatch watch;
    const Cadence snapshots(problem_.output.every);
    const double before = simulation_.time();
    // Only the case may shape the steps, or a resumed run would differ. A fixed dt stays fixed.
    const double limit = problem_.time.dt ? infinity : snapshots.next(before, problem_.time.end);
    const StepReport report = simulation_.step(limit);
    const double seconds = watch.seconds();
    const Diagnostics state = simulation_.diagnostics();

    const double after = simulation_.time();
    if (snapshots.reached(before, after)) recorder_.snapshot();
    recorder_.write_planes_due(before);
    // Each rank has its own clock and signals, and only the first writes the history.
    const auto [signal, late, overdue] = ranks::poll([&] {
      recorder_.record_step(state, report, seconds);
      sitting_.console.progress(simulation_.steps(), after, report);
      sitting_.deadline.record_step(watch.seconds());
      return votes();
    });
    stop_ = StopSignals::name_of(signal);
    if (!stop_ && late > 0) stop_ = "wall time";
    checkpoint_due_ =
        overdue > 0 || Cadence(problem_.output.checkpoint_every).reached(before, after);
  }

  [[nodiscard]] ranks::Votes votes() const {
    const bool late = sitting_.deadline.near(sitting_.clock.seconds());
    const bool overdue = since_checkpoint_.seconds() >= problem_.output.checkpoint_seconds;
    return {static_cast<double>(sitting_.signals.received()), late ? 1.0 : 0.0,
            overdue ? 1.0 : 0.0};
  }

  Summary save(Status status = Status::running, const std::string& reason = {}) {
    const Stopwatch watch;
    recorder_.checkpoint();
    Summary summary = recorder_.summarise(status, reason);
    sitting_.deadline.record_checkpoint(watch.seconds());
    since_checkpoint_.restart();
    return summary;
  }

  const Case& problem_;
  Simulation& simulation_;
  Recorder& recorder_;
  Sitting& sitting_;
  Stopwatch since_checkpoint_;
  bool checkpoint_due_ = false;
  std::optional<std::string> stop_;  ///< why
};

}  // namespace

Summary run_loop(const Case& problem, Simulation& simulation, Recorder& recorder,
                 Sitting& sitting) {
  Loop loop(problem, simulation, recorder, sitting);
  try {
    return loop.run();
  } catch (const SolverError& failure) {
    loop.save_last_good_state(failure);
    throw;
  }
}

}  // namespace sotto
