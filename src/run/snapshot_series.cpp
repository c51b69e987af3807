#include "run/snapshot_series.hpp"

#include <utility>

#include "case/expression.hpp"
#include "io/ranks.hpp"
#include "io/snapshot.hpp"

namespace sotto {
namespace {

SnapshotLayout layout_of(const Case& problem, const Simulation& simulation) {
  SnapshotLayout layout{problem.title, to_toml(problem), {}, simulation.field_names(), {}};
  for (int d = 0; d < 3; ++d) layout.faces[d] = problem.grid[d].faces(formula_constants(problem));
  if (problem.output.velocity) layout.vectors.emplace_back("velocity");
  if (problem.output.magnetic_field) layout.vectors.emplace_back("magnetic_field");
  if (problem.output.vorticity) layout.vectors.emplace_back("vorticity");
  if (problem.output.current_density) layout.vectors.emplace_back("current_density");
  return layout;
}

}  // namespace

SnapshotSeries::SnapshotSeries(const OutputFolder& folder, const Case& problem,
                               const Simulation& simulation, std::vector<double> times)
    : folder_(folder),
      simulation_(simulation),
      layout_(layout_of(problem, simulation)),
      times_(std::move(times)) {
  ranks::on_first([&] {
    if (!times_.empty()) write_index();
    folder_.rewind(times_.size());
  });
}

void SnapshotSeries::take() {
  if (!times_.empty() && times_.back() == simulation_.time()) return;
  write_snapshot(folder_.snapshot(times_.size()), layout_, simulation_.steps(), simulation_.time(),
                 [&](const std::string& name) { return simulation_.field(name); });
  times_.push_back(simulation_.time());
  index_stale_ = true;
  ranks::on_first([&] { refresh_index(); });
}

void SnapshotSeries::refresh_index() {
  if (index_stale_ && (times_.size() <= 100 || since_index_.seconds() >= 1)) write_index();
}

void SnapshotSeries::write_index() {
  // People delete snapshots to save space, and viewers give up at one that is missing.
  std::vector<XdmfEntry> entries;
  for (std::size_t number = 0; number < times_.size(); ++number) {
    const auto file = folder_.snapshot(number);
    if (std::filesystem::exists(file)) entries.push_back({file.filename(), times_[number]});
  }
  write_text_file(folder_.xdmf(), xdmf_text(layout_, entries));
  index_stale_ = false;
  since_index_.restart();
}

}  // namespace sotto
