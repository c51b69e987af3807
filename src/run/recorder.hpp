#pragma once

#include <memory>
#include <string>

#include "io/history.hpp"
#include "io/output_folder.hpp"
#include "run/ledger.hpp"
#include "run/record_series.hpp"
#include "run/snapshot_series.hpp"
#include "setup/remarks.hpp"
#include "sotto/simulation.hpp"

namespace sotto {

/// Keeps a run's folder in step with its simulation.
class Recorder {
 public:
  /// Starts the results, with the initial state.
  Recorder(const OutputFolder& folder, const Case& problem, const Simulation& simulation,
           int threads, Notify notify);
  /// Winds the results back to the checkpoint that the simulation came from.
  Recorder(const OutputFolder& folder, const Case& problem, const Simulation& simulation,
           int threads, Notify notify, StateReader& saved);

  /// Sends no message, so the caller must tell the other ranks if it fails.
  void record_step(const Diagnostics& state, const StepReport& report, double seconds);
  void snapshot() { snapshots_.take(); }
  void write_planes_due(double before) { records_.pass(before); }
  /// A resumed run repeats whatever is recorded after this, and nothing from before it.
  void checkpoint();
  /// Writes summary.json, and brings fields.xdmf up to date.
  Summary summarise(Status status, const std::string& reason = {});

  [[nodiscard]] const Ledger& ledger() const { return ledger_; }
  /// When the first sitting began.
  [[nodiscard]] double first_time() const { return snapshots_.times().at(0); }

 private:
  const OutputFolder& folder_;
  const Case& problem_;
  const Simulation& simulation_;
  int threads_;
  Remarks remarks_;  ///< the run's own, beside the simulation's
  Ledger ledger_;
  SnapshotSeries snapshots_;
  RecordSeries records_;
  std::unique_ptr<History> history_;  ///< on the first rank
};

}  // namespace sotto
