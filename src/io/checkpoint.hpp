#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>

#include "io/file.hpp"
#include "io/hdf5.hpp"
#include "sotto/array.hpp"

namespace sotto {

/// Writes a checkpoint, which appears under its name only at commit().
class CheckpointWriter : public StateWriter {
 public:
  CheckpointWriter(const std::filesystem::path& path, const std::string& case_text,
                   std::int64_t step, double time);

  void write_array(const std::string& name, const Array& array) override;
  void write_numbers(const std::string& name, const std::vector<double>& numbers) override;

  /// The checkpoint that this one replaces moves to `previous`.
  void commit(const std::filesystem::path& previous);

 private:
  PendingFile pending_;
  Hdf5File file_;
  std::uint64_t checksum_;  ///< of what this rank has written
};

/// Every rank makes the same calls, and they fail together.
class CheckpointReader : public StateReader {
 public:
  /// Checks the whole file. Throws Error if it is damaged, and InputError if its format is newer.
  explicit CheckpointReader(const std::filesystem::path& path);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] const std::string& case_text() const { return case_text_; }
  [[nodiscard]] double time() const { return time_; }

  std::optional<Array> read_array(const std::string& name, const Block& block) override;
  std::optional<std::vector<double>> read_numbers(const std::string& name) override;

 private:
  [[nodiscard]] std::uint64_t checksum_of_share() const;

  std::filesystem::path path_;
  std::unique_ptr<const Hdf5File> file_;
  std::string case_text_;
  double time_ = 0;
};

}  // namespace sotto
