#include "run/recorder.hpp"

#include <utility>

#include "io/checkpoint.hpp"
#include "io/ranks.hpp"
#include "run/output_forecast.hpp"
#include "run/text.hpp"
#include "sotto/runtime.hpp"

namespace sotto {

Recorder::Recorder(const OutputFolder& folder, const Case& problem, const Simulation& simulation,
                   int threads, Notify notify)
    : folder_(folder),
      problem_(problem),
      simulation_(simulation),
      threads_(threads),
      remarks_(std::move(notify)),
      ledger_(problem, simulation.diagnostics()),
      snapshots_(folder, problem, simulation, {}),
      records_(folder, problem, simulation, nullptr) {
  forecast_output(problem, simulation, folder.path(), remarks_);
  const Diagnostics state = simulation.diagnostics();
  ranks::on_first([&] {
    history_ = std::make_unique<History>(folder.history(), -1);
    history_->append(state.columns());
  });
  snapshots_.take();
}

Recorder::Recorder(const OutputFolder& folder, const Case& problem, const Simulation& simulation,
                   int threads, Notify notify, StateReader& saved)
    : folder_(folder),
      problem_(problem),
      simulation_(simulation),
      threads_(threads),
      remarks_(std::move(notify)),
      ledger_(problem, saved),
      snapshots_(folder, problem, simulation, required_numbers(saved, "run/snapshot_times")),
      records_(folder, problem, simulation, &saved) {
  remarks_.restore(saved, "run/warnings");
  forecast_output(problem, simulation, folder.path(), remarks_);
  const std::string fault = ranks::from_first([&] {
    history_ = std::make_unique<History>(folder.history(), simulation.steps());
    return history_->last_step() == simulation.steps()
               ? ""
               : "history.csv lacks rows from before the checkpoint; they stay missing";
  });
  if (!fault.empty()) remarks_.warn("history", fault);
}

void Recorder::record_step(const Diagnostics& state, const StepReport& report, double seconds) {
  ledger_.record_state(state);
  ledger_.record_step(report, seconds);
  if (!ranks::is_first()) return;
  history_->append(state.columns());
  snapshots_.refresh_index();
}

void Recorder::checkpoint() {
  ranks::on_first([&] { history_->sync(); });
  CheckpointWriter writer(folder_.checkpoint(), to_toml(problem_), simulation_.steps(),
                          simulation_.time());
  simulation_.save(writer);
  ledger_.save(writer);
  records_.save(writer);
  remarks_.save(writer, "run/warnings");
  writer.write_numbers("run/snapshot_times", snapshots_.times());
  writer.commit(folder_.previous_checkpoint());
  records_.write_statistics(first_time());
}

Summary Recorder::summarise(Status status, const std::string& reason) {
  Summary summary;
  summary.title = problem_.title;
  summary.status = status;
  summary.reason = reason;
  summary.warnings = simulation_.warnings();
  for (const std::string& warning : remarks_.warnings()) summary.warnings.push_back(warning);
  summary.steps = simulation_.steps();
  summary.time = simulation_.time();
  summary.cells = cells_of(problem_);
  summary.snapshots = snapshots_.times().size();
  summary.effort = ledger_.effort();
  summary.backend = Runtime::backend();
  summary.threads = threads_;
  summary.ranks = ranks::count();
  summary.drifts = ledger_.drifts();
  summary.versions = {
      {"sotto", version()}, {"kokkos", Runtime::kokkos_version()}, {"hdf5", hdf5_version()}};
  ranks::on_first([&] {
    write_text_file(folder_.summary(), to_json(summary));
    if (status != Status::running) snapshots_.write_index();
  });
  return summary;
}

}  // namespace sotto
