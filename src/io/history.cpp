#include "io/history.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <fstream>
#include <sstream>

#include "sotto/error.hpp"

namespace sotto {
namespace {

bool read_whole_line(std::istream& stream, std::string& line) {
  return std::getline(stream, line) && !stream.eof();
}

std::vector<std::string> split_row(const std::string& line) {
  std::vector<std::string> entries;
  std::istringstream stream(line.substr(0, line.find_first_of("\r\n")));
  for (std::string entry; std::getline(stream, entry, ',');) entries.push_back(entry);
  return entries;
}

}  // namespace

History::History(const std::filesystem::path& path, std::int64_t last_step)
    : path_(path), file_(std::in_place, path, O_RDWR | O_CREAT) {
  std::ifstream stream(path, std::ios::binary);
  std::string line;
  std::int64_t kept = 0;
  if (read_whole_line(stream, line)) {
    header_ = line + '\n';
    kept = header_.size();
  }
  while (read_whole_line(stream, line)) {
    std::int64_t step = -1;
    std::from_chars(line.data(), line.data() + line.size(), step);
    if (step <= last_step_ || step > last_step) break;
    last_step_ = step;
    kept += line.size() + 1;
  }
  file_->truncate(kept);
}

void History::widen(const std::string& header) {
  const std::vector<std::string> names = split_row(header);
  std::vector<std::size_t> places;
  for (const std::string& name : split_row(header_)) {
    places.push_back(std::find(names.begin(), names.end(), name) - names.begin());
    if (places.back() < names.size()) continue;
    throw Error(fmt::format(
        "{} has other columns than this run writes, such as '{}'; move it aside and resume",
        path_.string(), name));
  }

  PendingFile pending(path_);
  File wider(pending.path(), O_WRONLY | O_CREAT | O_TRUNC);
  std::ifstream stream(path_, std::ios::binary);
  std::string text = header;
  std::string line;
  read_whole_line(stream, line);
  while (read_whole_line(stream, line)) {
    const std::vector<std::string> old = split_row(line);
    std::vector<std::string> row(names.size(), "nan");
    for (std::size_t n = 0; n < std::min(old.size(), places.size()); ++n) row[places[n]] = old[n];
    text += fmt::format("{}\n", fmt::join(row, ","));
    if (text.size() > 1U << 20U) wider.append(std::exchange(text, {}));
  }
  if (!stream.eof()) throw Error(fmt::format("cannot read {}", path_.string()));
  wider.append(text);
  pending.commit();
  file_.emplace(path_, O_RDWR);
}

void History::append(const Row& row) {
  std::string names;
  std::string values;
  for (const auto& [name, value] : row) {
    names += name + ',';
    values += fmt::format("{},", value);
  }
  names.back() = values.back() = '\n';

  if (!header_.empty() && header_ != names) widen(names);
  file_->append(header_.empty() ? names + values : values);
  header_ = names;
  last_step_ = static_cast<std::int64_t>(row.front().second);
}

}  // namespace sotto
