#pragma once

#include <map>

#include "io/output_folder.hpp"
#include "io/record_file.hpp"
#include "sotto/simulation.hpp"

namespace sotto {

/// A run's numbered planes, and its file of statistics.
class RecordSeries {
 public:
  /// Writes the first planes; or with a checkpoint, removes those that are later than it.
  RecordSeries(const OutputFolder& folder, const Case& problem, const Simulation& simulation,
               StateReader* saved);

  /// Writes the planes that are due, after a step from the time `before`.
  void pass(double before);
  /// `first_time` is that at which the run began.
  void write_statistics(double first_time) const;
  void save(StateWriter& writer) const;

 private:
  void write_plane(const std::string& name);
  void write(const std::filesystem::path& path, const std::string& record,
             const std::array<std::optional<double>, 3>& cuts,
             std::map<std::string, double> numbers) const;

  const OutputFolder& folder_;
  const Case& problem_;
  const Simulation& simulation_;
  std::map<std::string, std::int64_t> written_;
};

}  // namespace sotto
