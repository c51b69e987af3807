#include "driver/run/loop.hpp"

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
    sitting_.console.start(simulation_.time(), problem_.time.end);
    std::optional<std::string> stop = sitting_.signals.received();
    while (!simulation_.finished() && !stop) {
      step();
      stop = sitting_.reason_to_stop();
      if (checkpoint_due_ && !stop && !simulation_.finished()) save();
    }
    // An early stop takes no snapshot: the numbering must not depend on where a run was cut.
    if (!simulation_.finished()) return save(Status::stopped, *stop);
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
    recorder_.record_step(report, watch.seconds());

    const double after = simulation_.time();
    if (snapshots.reached(before, after)) recorder_.snapshot();
    checkpoint_due_ = Cadence(problem_.output.checkpoint_every).reached(before, after) ||
                      since_checkpoint_.seconds() >= problem_.output.checkpoint_seconds;
    sitting_.console.progress(simulation_.steps(), after, report);
    sitting_.deadline.record_step(watch.seconds());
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
};

}  // namespace

std::optional<std::string> Sitting::reason_to_stop() const {
  if (auto signal = signals.received()) return signal;
  if (deadline.near(clock.seconds())) return "wall time";
  return std::nullopt;
}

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
