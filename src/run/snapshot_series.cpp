#include "run/snapshot_series.hpp"

#include <utility>

#include "case/expression.hpp"
#include "io/hdf5.hpp"
#include "io/ranks.hpp"
#include "io/snapshot.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

SnapshotLayout layout_of(const Case& problem, const Simulation& simulation) {
  SnapshotLayout layout{
      problem.title, to_toml(problem), {}, simulation.field_names(), vectors_of(problem.output)};
  for (int d = 0; d < 3; ++d) {
    layout.faces[d] = problem.grid[d].faces(formula_constants(problem));
    layout.wide[d] = is_wide(problem, d);
  }
  return layout;
}

/// None if the snapshot is gone or damaged, which must not keep a run from going on.
std::vector<std::string> vectors_in(const std::filesystem::path& snapshot) {
  std::vector<std::string> names;
  try {
    const Hdf5File file(snapshot, Hdf5File::Mode::read);
    for (const std::string& name : vectors_of(Case::Output())) {
      if (file.has(name)) names.push_back(name);
    }
  } catch (const Error&) {
    names.clear();
  }
  return names;
}

}  // namespace

std::vector<std::string> vectors_of(const Case::Output& output) {
  std::vector<std::string> names;
  if (output.velocity) names.emplace_back("velocity");
  if (output.magnetic_field) names.emplace_back("magnetic_field");
  if (output.vorticity) names.emplace_back("vorticity");
  if (output.current_density) names.emplace_back("current_density");
  return names;
}

SnapshotSeries::SnapshotSeries(const OutputFolder& folder, const Case& problem,
                               const Simulation& simulation, std::vector<double> times)
    : folder_(folder),
      simulation_(simulation),
      layout_(layout_of(problem, simulation)),
      times_(std::move(times)) {
  ranks::on_first([&] {
    for (std::size_t number = 0; number < times_.size(); ++number) {
      earlier_vectors_.push_back(vectors_in(folder_.snapshot(number)));
    }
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
    if (!std::filesystem::exists(file)) continue;
    entries.push_back({file.filename(), times_[number]});
    if (number < earlier_vectors_.size()) entries.back().vectors = earlier_vectors_[number];
  }
  write_text_file(folder_.xdmf(), xdmf_text(layout_, entries));
  index_stale_ = false;
  since_index_.restart();
}

}  // namespace sotto
