#include "run/run.hpp"

#include <fmt/format.h>

#include <cmath>
#include <memory>

#include "io/checkpoint.hpp"
#include "io/ranks.hpp"
#include "run/closing_report.hpp"
#include "run/loop.hpp"
#include "run/memory.hpp"
#include "run/profile.hpp"
#include "run/text.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

namespace fs = std::filesystem;

std::string opening_line(const Case& problem, const Simulation& simulation,
                         const Sitting& sitting) {
  return fmt::format(
      "{}{} cells, from t = {:g} {}, on {} with {}",
      problem.title.empty() ? "" : problem.title + ": ", format_cells(cells_of(problem)),
      simulation.time(),
      std::isinf(problem.time.end) ? "until steady" : fmt::format("to {:g}", problem.time.end),
      Runtime::backend(),
      format_workers(blocks_of(problem, sitting.split), sitting.runtime.threads()));
}

RunResult carry_out(const Case& problem, Simulation& simulation, Recorder& recorder,
                    const OutputFolder& folder, Sitting& sitting) {
  sitting.console.inform(opening_line(problem, simulation, sitting));
  std::optional<Profiler> profiler;
  if (sitting.profile) profiler.emplace();
  const std::int64_t first_step = simulation.steps();
  const Effort earlier = recorder.ledger().effort();
  const Summary summary = run_loop(problem, simulation, recorder, sitting);
  if (summary.status == Status::stopped) {
    sitting.console.warn(fmt::format("stopped at step {} ({}); go on with: sotto resume {}",
                                     summary.steps, summary.reason, shell_quoted(folder.path())));
  }
  RunResult result{summary, closing_report(problem, summary, recorder.ledger(), folder.path()), {}};
  if (profiler) {
    Profile profile;
    profile.entries = profiler->entries();
    profile.steps = summary.steps - first_step;
    profile.effort.iterations = summary.effort.iterations - earlier.iterations;
    profile.effort.krylov_iterations = summary.effort.krylov_iterations - earlier.krylov_iterations;
    ranks::on_first([&] { write_text_file(folder.profile(), to_json(profile)); });
    result.profile = to_text(profile) + '\n';
  }
  return result;
}

void require_initial_file_spared(const Case& problem, const OutputFolder& folder) {
  if (!problem.initial.file) return;
  for (const auto& file : folder.results()) {
    if (std::error_code absent; fs::equivalent(file, *problem.initial.file, absent)) {
      throw InputError(
          fmt::format("initial.file: this run would remove {}; choose another folder with --output",
                      file.string()));
    }
  }
}

RunResult start(const Case& problem, OutputFolder& folder, bool overwrite, Sitting& sitting) {
  require_memory(problem, sitting.split);
  ranks::on_first([&] {
    folder.require_room(overwrite);
    require_initial_file_spared(problem, folder);
  });
  Simulation simulation(problem, sitting.console.notify(), sitting.split);

  ranks::on_first([&] {
    folder.claim();
    folder.require_room(overwrite);  // another run may have come and gone meanwhile
    folder.clear();
    folder.write_case(to_toml(simulation.problem()));
  });
  Recorder recorder(folder, simulation.problem(), simulation, sitting.runtime.threads(),
                    sitting.console.notify());
  return carry_out(problem, simulation, recorder, folder, sitting);
}

/// A run that was killed before its first checkpoint has left only its case to go on from.
RunResult start_again(OutputFolder& folder, const Overrides& changes, Sitting& sitting) {
  const std::string case_text = ranks::from_first([&] {
    const auto text = folder.read_case();
    if (!text || fs::exists(folder.snapshot(1))) {
      throw InputError(fmt::format("there is no checkpoint in {}", folder.path().string()));
    }
    return *text;
  });
  sitting.console.warn("the run has no checkpoint yet, so it starts from its initial state");
  return start(parse_case(case_text, changes), folder, true, sitting);
}

bool has_checkpoint(const OutputFolder& folder) {
  return ranks::largest([&] {
           return ranks::is_first() &&
                  (fs::exists(folder.checkpoint()) || fs::exists(folder.previous_checkpoint()));
         }) > 0;
}

std::unique_ptr<CheckpointReader> newest_sound_checkpoint(const OutputFolder& folder,
                                                          Console& console) {
  try {
    return std::make_unique<CheckpointReader>(folder.checkpoint());
  } catch (const InputError&) {
    throw;
  } catch (const Error& error) {
    console.warn(fmt::format("the checkpoint is damaged or missing: {}", error.what()));
  }
  try {
    auto previous = std::make_unique<CheckpointReader>(folder.previous_checkpoint());
    console.warn(fmt::format("using the one before it, from t = {:g}", previous->time()));
    return previous;
  } catch (const Error& error) {
    throw Error(fmt::format("no earlier checkpoint can be used either: {}", error.what()));
  }
}

}  // namespace

RunResult run_case(const Case& problem, const RunOptions& options, bool overwrite) {
  OutputFolder folder(options.folder);
  Sitting sitting(options);
  return start(problem, folder, overwrite, sitting);
}

RunResult resume_run(const RunOptions& options, const Overrides& changes) {
  OutputFolder folder(options.folder);
  Sitting sitting(options);
  if (!has_checkpoint(folder)) return start_again(folder, changes, sitting);
  ranks::on_first([&] {
    if (fs::exists(folder.case_file()) && !folder.read_case()) {
      throw InputError(fmt::format("resuming would replace {}, which sotto did not write; move it",
                                   folder.case_file().string()));
    }
    folder.claim();
  });
  auto saved = newest_sound_checkpoint(folder, sitting.console);
  const Case problem = parse_case(saved->case_text(), changes);
  if (problem.time.end < saved->time()) {
    throw InputError(fmt::format("time.end: {} is before the checkpoint, at t = {}",
                                 problem.time.end, saved->time()));
  }
  require_memory(problem, sitting.split);
  Simulation simulation(problem, *saved, sitting.console.notify(), sitting.split);
  if (simulation.finished()) sitting.console.warn("the run has already reached its end");

  ranks::on_first([&] {
    // A damaged checkpoint must not become the previous one, in place of the sound one.
    if (saved->path() != folder.checkpoint()) fs::remove(folder.checkpoint());
    if (const auto on_disk = folder.read_case(); on_disk && on_disk != saved->case_text()) {
      sitting.console.warn("case.toml is replaced by the case in the checkpoint, which differs");
    }
    folder.write_case(to_toml(simulation.problem()));
  });
  Recorder recorder(folder, simulation.problem(), simulation, sitting.runtime.threads(),
                    sitting.console.notify(), *saved);
  saved.reset();
  return carry_out(problem, simulation, recorder, folder, sitting);
}

}  // namespace sotto
