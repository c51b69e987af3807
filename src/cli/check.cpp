#include <fmt/format.h>

#include <cmath>

#include "case/order.hpp"
#include "cli/options.hpp"
#include "run/console.hpp"
#include "run/memory.hpp"
#include "run/output_forecast.hpp"
#include "run/text.hpp"
#include "sotto/runtime.hpp"
#include "sotto/simulation.hpp"

namespace sotto::cli {
namespace {

ExitStatus check(const Arguments& arguments) {
  const int threads = threads_from(arguments);
  const Split split = split_from(arguments);
  const Case problem = load_case(arguments.value("CASE"), overrides_from(arguments));
  require_memory(problem, split);

  // Some faults show only in the initial state, and the Courant numbers depend on it.
  Console console(false);
  const Runtime runtime(threads);
  const Simulation simulation(problem, console.notify(), split);
  const CourantNumbers numbers = simulation.courant_numbers();
  Remarks remarks(console.notify());
  forecast_output(problem, simulation, ".", remarks);

  fmt::print("{}\n", to_toml(simulation.problem()));
  for (int axis = 0; axis < 3 && problem.order == 4; ++axis) {
    if (problem.grid[axis].cells == 1) continue;
    fmt::print("# Order along {}: {}\n", "xyz"[axis],
               is_wide(problem, axis) ? "4" : "2, since it has walls");
  }
  if (runtime.ranks() > 1) {
    fmt::print("# Shared among {}\n", format_workers(blocks_of(problem, split), runtime.threads()));
  }
  fmt::print("# Memory: {}{} for {} cells, of {} available\n",
             format_bytes(memory_per_rank(problem, split)), runtime.ranks() > 1 ? " a rank" : "",
             format_cells(cells_of(problem)), format_bytes(memory_available()));
  fmt::print("# First step: dt = {:.4g}", numbers.dt);
  if (std::isfinite(problem.time.end) && numbers.dt > 0) {
    fmt::print(", about {:.0f} of which reach the end",
               (problem.time.end - simulation.time()) / numbers.dt);
  }
  fmt::print("\n# Courant numbers: flow {:.3g}, Alfven {:.3g}, sound {:.3g}\n", numbers.flow,
             numbers.alfven, numbers.sound);
  fmt::print("# Diffusion number: {:.3g}\n", numbers.diffusion);
  return ExitStatus::done;
}

}  // namespace

Command check_command() {
  return {"check", "Validate a case and print it in full, with its memory and Courant numbers",
          case_parameters() + Parameters{threads_parameter(), split_parameter()}, check};
}

}  // namespace sotto::cli
