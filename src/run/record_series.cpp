#include "run/record_series.hpp"

#include <algorithm>
#include <cmath>

#include "case/expression.hpp"
#include "io/ranks.hpp"
#include "run/ledger.hpp"
#include "run/schedule.hpp"

namespace sotto {

RecordSeries::RecordSeries(const OutputFolder& folder, const Case& problem,
                           const Simulation& simulation, StateReader* saved)
    : folder_(folder), problem_(problem), simulation_(simulation) {
  for (const auto& plane : problem.planes) {
    const std::string& name = plane.first;
    if (saved == nullptr) {
      write_plane(name);
      continue;
    }
    written_[name] = std::llround(required_numbers(*saved, "run/planes/" + name).at(0));
    ranks::on_first([&] {
      std::int64_t later = written_[name];
      while (std::filesystem::remove(folder.plane(name, later))) ++later;
    });
  }
}

void RecordSeries::pass(double before) {
  for (const auto& [name, plane] : problem_.planes) {
    if (!plane.every || Cadence(*plane.every).reached(before, simulation_.time()))
      write_plane(name);
  }
}

void RecordSeries::write_plane(const std::string& name) {
  write(folder_.plane(name, written_[name]), "planes." + name, problem_.planes.at(name).position,
        {});
  ++written_[name];
}

void RecordSeries::write_statistics(double first_time) const {
  if (!problem_.statistics || simulation_.record_names("statistics").empty()) return;
  std::array<std::optional<double>, 3> middles;
  for (const std::string& direction : problem_.statistics->over) {
    const Case::Direction& side = problem_.grid[direction[0] - 'x'];
    middles[direction[0] - 'x'] = (side.low + side.high) / 2;
  }
  write(folder_.statistics(), "statistics", middles,
        {{"start", std::max(first_time, problem_.statistics->start.value_or(first_time))}});
}

void RecordSeries::write(const std::filesystem::path& path, const std::string& record,
                         const std::array<std::optional<double>, 3>& cuts,
                         std::map<std::string, double> numbers) const {
  RecordLayout layout{problem_.title, {}, simulation_.record_names(record), std::move(numbers)};
  layout.numbers["time"] = simulation_.time();
  layout.numbers["step"] = static_cast<double>(simulation_.steps());
  for (int d = 0; d < 3; ++d) {
    const std::optional<double>& cut = cuts[d];
    layout.points[d] = cut ? std::vector{*cut}
                           : cell_centres(problem_.grid[d].faces(formula_constants(problem_)),
                                          is_wide(problem_, d));
  }
  write_record(path, layout,
               [&](const std::string& name) { return simulation_.record(record, name); });
}

void RecordSeries::save(StateWriter& writer) const {
  for (const auto& [name, count] : written_)
    writer.write_numbers("run/planes/" + name, {static_cast<double>(count)});
}

}  // namespace sotto
