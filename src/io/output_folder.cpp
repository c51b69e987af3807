#include "io/output_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "io/ranks.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

namespace fs = std::filesystem;

/// The first line of the case file, which also marks the results beside it as sotto's.
constexpr std::string_view signature = "# Written by sotto. Running this file repeats the run.\n";

std::string snapshot_name(std::int64_t number) { return fmt::format("fields_{:05}.h5", number); }

/// Negative unless the name is exactly a snapshot's.
std::int64_t snapshot_number(const fs::path& file) {
  const std::string name = file.filename();
  std::int64_t number = -1;
  std::from_chars(name.data() + name.find('_') + 1, name.data() + name.size(), number);
  return name == snapshot_name(number) ? number : -1;
}

std::string plane_name(const std::string& name, std::int64_t number) {
  return fmt::format("plane_{}_{:05}.h5", name, number);
}

bool is_plane(const std::string& file) {
  const std::size_t first = file.find('_') + 1;
  const std::size_t last = file.rfind('_') + 1;
  std::int64_t number = -1;
  std::from_chars(file.data() + last, file.data() + file.size(), number);
  return last > first && file == plane_name(file.substr(first, last - first - 1), number);
}

bool is_pending(const fs::path& file) { return file.extension() == PendingFile::suffix; }

void remove_file(const fs::path& file) {
  std::error_code error;
  fs::remove(file, error);
  if (error) throw Error(fmt::format("cannot remove {}: {}", file.string(), error.message()));
}

}  // namespace

OutputFolder::OutputFolder(Path path) : path_(std::move(path)) {
  ranks::on_first([&] {
    std::error_code unreachable;  // claim() reports it
    if (fs::exists(path_, unreachable) && !fs::is_directory(path_)) {
      throw InputError(fmt::format("{} is a file, not a folder", path_.string()));
    }
    if (fs::exists(lock_file(), unreachable)) lock();
  });
}

void OutputFolder::lock() {
  lock_.emplace(lock_file(), O_RDWR | O_CREAT);
  if (!lock_->try_lock()) {
    throw InputError(fmt::format("another run is using {}", path_.string()));
  }
}

fs::path OutputFolder::snapshot(std::int64_t number) const { return path_ / snapshot_name(number); }

fs::path OutputFolder::plane(const std::string& name, std::int64_t number) const {
  return path_ / plane_name(name, number);
}

std::vector<fs::path> OutputFolder::results() const {
  const std::vector<Path> fixed{case_file(), history(),    xdmf(),       summary(),
                                profile(),   statistics(), checkpoint(), previous_checkpoint()};
  std::vector<Path> files;
  std::error_code absent;
  for (const auto& entry : fs::directory_iterator(path_, absent)) {
    const Path name = is_pending(entry) ? entry.path().stem() : entry.path().filename();
    if (snapshot_number(name) >= 0 || is_plane(name) ||
        std::count(fixed.begin(), fixed.end(), path_ / name) > 0) {
      files.push_back(entry.path());
    }
  }
  std::sort(files.begin(), files.end());
  return files;
}

void OutputFolder::require_room(bool overwrite) const {
  const auto files = results();
  const auto whole = std::find_if_not(files.begin(), files.end(), is_pending);
  if (whole == files.end()) return;
  if (!read_case()) {
    throw InputError(
        fmt::format("a run would replace {}, which sotto does not know as its own; "
                    "move it, or choose another folder with --output",
                    whole->string()));
  }
  if (!overwrite) {
    throw InputError(
        fmt::format("{} already holds results; choose another folder with --output, "
                    "replace them with --overwrite, or go on with `sotto resume`",
                    path_.string()));
  }
}

void OutputFolder::claim() {
  std::error_code error;
  fs::create_directories(path_, error);
  if (error) throw Error(fmt::format("cannot create {}: {}", path_.string(), error.message()));
  if (!lock_) lock();
}

void OutputFolder::clear() const {
  // The checkpoints go first, so that a half-cleared folder cannot be resumed.
  remove_file(previous_checkpoint());
  remove_file(checkpoint());
  for (const auto& file : results()) {
    if (file != case_file()) remove_file(file);
  }
}

void OutputFolder::rewind(std::int64_t snapshots) const {
  for (const auto& file : results()) {
    if (is_pending(file) || snapshot_number(file) >= snapshots) remove_file(file);
  }
}

void OutputFolder::write_case(const std::string& case_text) const {
  write_text_file(case_file(), std::string(signature) + case_text);
}

std::optional<std::string> OutputFolder::read_case() const {
  const std::string text = read_text_file(case_file());
  if (text.compare(0, signature.size(), signature) != 0) return std::nullopt;
  return text.substr(signature.size());
}

}  // namespace sotto
