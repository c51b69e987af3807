#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "verify/check.hpp"
#include "verify/run.hpp"

namespace sotto::verify {

/// Numbers for a figure, such as errors against cell counts.
struct Series {
  std::vector<std::string> columns;
  std::vector<std::vector<double>> rows = {};
};

/// A folder for the evidence. Saving replaces files of the same names, and touches no others.
class Archive {
 public:
  /// With an empty path, nothing is saved.
  explicit Archive(std::filesystem::path folder = {});
  [[nodiscard]] Archive subfolder(const std::string& name) const;

  /// RUN/case.toml and RUN/history.csv, as `sotto run` writes them.
  void save_history(const Run& run) const;
  /// RUN/fields.h5: a snapshot of the present state.
  void save_fields(const Run& run) const;
  /// NAME.csv.
  void save_series(const std::string& name, const Series& series) const;
  /// table.json.
  void save_table(const std::vector<Findings>& table, bool full, const Overrides& overrides) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace sotto::verify
