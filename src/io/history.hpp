#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/file.hpp"

namespace sotto {

/// history.csv: a header, then a row a step, whose first value is the step's number.
class History {
 public:
  using Row = std::vector<std::pair<std::string, double>>;

  /// Opens or creates the file, and drops any row that is cut short or later than `last_step`.
  History(const std::filesystem::path& path, std::int64_t last_step);

  /// The number of the last row's step; -1 if there is no row.
  [[nodiscard]] std::int64_t last_step() const { return last_step_; }

  /// Writes each value with the fewest digits that give it back exactly. Columns that the file
  /// lacks are added to it, with nan in the earlier rows. Throws Error if the row lacks any.
  void append(const Row& row);
  void sync() { file_->sync(); }

 private:
  void widen(const std::string& header);

  std::filesystem::path path_;
  std::optional<File> file_;
  std::string header_;
  std::int64_t last_step_ = -1;
};

}  // namespace sotto
