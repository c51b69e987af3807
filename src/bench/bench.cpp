#include "bench/bench.hpp"

#include <algorithm>
#include <fstream>
#include <string>

#include "io/ranks.hpp"
#include "run/schedule.hpp"

namespace sotto {
namespace {

/// The bytes a cell that a launch reads and writes, counted as STREAM counts them: each field once
/// for reading and once for writing, however many neighbours a stencil takes.
std::map<std::string, double> traffic_per_cell(int dimensions) {
  constexpr double wide = sizeof(double);
  constexpr double narrow = sizeof(float);
  const double stencil = (1 + dimensions) * narrow;
  return {{"transport", (10 + 8) * wide},
          {"momentum", (18 + 3) * wide},
          {"heating: dissipate", (9 + 4) * wide},
          {"heating: collect", (4 + 1) * wide},
          {"energy", (16 + 1) * wide + narrow},
          {"correct", (9 + 5) * wide + stencil + narrow},
          {"ohm", (6 + 3) * wide},
          {"faraday", (9 + 3) * wide},
          {"multigrid: first sweep", stencil + 2 * narrow},
          {"multigrid: sweep", stencil + 3 * narrow},
          {"multigrid: residual", stencil + 3 * narrow},
          {"krylov: apply", stencil + 3 * narrow},
          {"krylov: sums", stencil + 3 * narrow + wide}};
}

Effort take_steps(Simulation& simulation, int steps) {
  Effort effort;
  const Stopwatch watch;
  for (int step = 0; step < steps; ++step) {
    const StepReport report = simulation.step();
    effort.iterations += report.iterations;
    effort.krylov_iterations += report.krylov_iterations;
  }
  effort.seconds = watch.seconds();
  return effort;
}

/// The launches share the step's own out among its iterations. A reduction counts as an
/// iteration's as often as it ran in each, and the rest as the step's.
void count_launches(Profile& profile) {
  const std::int64_t iterations = std::max<std::int64_t>(profile.effort.iterations, 1);
  double launches = 0;
  std::int64_t in_each = 0;
  double others = 0;
  for (const Profiler::Entry& entry : profile.entries) {
    if (entry.kind != Profiler::Entry::Kind::region) launches += entry.calls;
    if (entry.kind != Profiler::Entry::Kind::reduction) continue;
    in_each += entry.calls / iterations;
    others += entry.calls % iterations;
  }
  profile.figures["launches_per_iteration"] = launches / iterations;
  profile.figures["reductions_per_iteration"] = in_each;
  profile.figures["other_reductions_per_step"] = others / profile.steps;
}

/// Of all ranks together. getrusage would count the memory of the program that started this one.
double peak_memory() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") continue;
  double kibibytes = 0;
  status >> kibibytes;
  return 1024 * ranks::sum(kibibytes);
}

}  // namespace

Profile benchmark(const Case& problem, int warm_up_steps, int steps, const Split& split) {
  Case endless = problem;
  if (!endless.time.steady) endless.time.end = 1e9;
  double cells = 1;
  int dimensions = 0;
  for (const Case::Direction& direction : problem.grid) {
    cells *= direction.cells;
    dimensions += direction.cells > 1 ? 1 : 0;
  }

  Profile profile;
  {
    Simulation simulation(endless, {}, split);
    take_steps(simulation, warm_up_steps);
    const Effort timed = take_steps(simulation, steps);
    profile.figures = {{"cells", cells},
                       {"timed_steps", steps},
                       {"cell_steps_per_second", cells * steps / timed.seconds},
                       {"ns_per_cell_step", 1e9 * timed.seconds / (cells * steps)},
                       {"iterations_per_step", 1.0 * timed.iterations / steps},
                       {"krylov_iterations_per_step", 1.0 * timed.krylov_iterations / steps},
                       {"peak_host_bytes_per_cell", peak_memory() / cells}};
    const Profiler profiler;
    profile.steps = std::max(steps / 4, 1);
    profile.effort = take_steps(simulation, profile.steps);
    profile.entries = profiler.entries();
  }
  count_launches(profile);
  profile.triad = triad_bandwidth();
  for (const auto& [kernel, bytes] : traffic_per_cell(dimensions)) {
    profile.traffic[kernel] = bytes * cells / ranks::count();
  }
  return profile;
}

}  // namespace sotto
