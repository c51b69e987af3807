#pragma once

#include <string>

#include "driver/run/ledger.hpp"
#include "driver/run/snapshot_series.hpp"
#include "io/history.hpp"
#include "io/output_folder.hpp"
#include "sotto/simulation.hpp"

namespace sotto {

/// Keeps a run's folder in step with its simulation.
class Recorder {
 public:
  /// Starts the results, with the initial state.
  Recorder(const OutputFolder& folder, const Case& problem, const Simulation& simulation,
           int threads);
  /// Winds the results back to the checkpoint that the simulation came from.
  Recorder(const OutputFolder& folder, const Case& problem, const Simulation& simulation,
           int threads, StateReader& saved);

  void record_step(const StepReport& report, double seconds);
  void snapshot() { snapshots_.take(); }
  /// A resumed run repeats whatever is recorded after this, and nothing from before it.
  void checkpoint();
  /// Writes summary.json, and brings fields.xdmf up to date.
  Summary summarise(Status status, const std::string& reason = {});

  [[nodiscard]] const Ledger& ledger() const { return ledger_; }
  [[nodiscard]] bool history_is_complete() const {
    return history_.last_step() == simulation_.steps();
  }

 private:
  const OutputFolder& folder_;
  const Case& problem_;
  const Simulation& simulation_;
  int threads_;
  Ledger ledger_;
  SnapshotSeries snapshots_;
  History history_;
};

}  // namespace sotto
