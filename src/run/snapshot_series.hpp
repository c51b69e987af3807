#pragma once

#include <cstdint>
#include <vector>

#include "io/output_folder.hpp"
#include "io/xdmf.hpp"
#include "run/schedule.hpp"
#include "sotto/simulation.hpp"

namespace sotto {

/// The names of the cell-centred vectors that snapshots get.
std::vector<std::string> vectors_of(const Case::Output& output);

/// The numbered snapshots of a run, and fields.xdmf, their index.
class SnapshotSeries {
 public:
  /// Goes on after the snapshots taken at `times`, and removes any later ones.
  SnapshotSeries(const OutputFolder& folder, const Case& problem, const Simulation& simulation,
                 std::vector<double> times);

  /// Writes the simulation's present state, unless the last snapshot already is that.
  void take();

  /// For the first rank. The index is rewritten whole, so in a long series it may lag by a second.
  void refresh_index();
  void write_index();

  [[nodiscard]] const std::vector<double>& times() const { return times_; }

 private:
  const OutputFolder& folder_;
  const Simulation& simulation_;
  SnapshotLayout layout_;
  std::vector<double> times_;
  /// On the first rank: what the snapshots of earlier sittings hold, since [output] may change.
  std::vector<std::vector<std::string>> earlier_vectors_;
  bool index_stale_ = false;
  Stopwatch since_index_;
};

}  // namespace sotto
