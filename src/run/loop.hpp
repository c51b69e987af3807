#pragma once

#include "run/console.hpp"
#include "run/recorder.hpp"
#include "run/run.hpp"
#include "run/schedule.hpp"
#include "run/signals.hpp"
#include "sotto/runtime.hpp"

namespace sotto {

/// What lasts for one `sotto run` or `sotto resume`, from before the simulation is set up.
struct Sitting {
  explicit Sitting(const RunOptions& options)
      : deadline(options.wall_seconds),
        console(options.quiet),
        runtime(options.threads),
        profile(options.profile),
        split(options.split) {}

  Stopwatch clock;
  Deadline deadline;
  StopSignals signals;
  Console console;
  Runtime runtime;
  bool profile;
  Split split;
};

/// Steps and records until the simulation finishes or the sitting must end, and saves the state
/// either way. A SolverError passes through once the last good state is saved.
Summary run_loop(const Case& problem, Simulation& simulation, Recorder& recorder, Sitting& sitting);

}  // namespace sotto
