#include "io/history.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <charconv>
#include <fstream>

#include "sotto/error.hpp"

namespace sotto {
namespace {

bool read_whole_line(std::istream& stream, std::string& line) {
  return std::getline(stream, line) && !stream.eof();
}

}  // namespace

History::History(const std::filesystem::path& path, std::int64_t last_step)
    : path_(path), file_(path, O_RDWR | O_CREAT) {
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
  file_.truncate(kept);
}

void History::append(const Row& row) {
  std::string names;
  std::string values;
  for (const auto& [name, value] : row) {
    names += name + ',';
    values += fmt::format("{},", value);
  }
  names.back() = values.back() = '\n';

  if (!header_.empty() && header_ != names) {
    throw Error(fmt::format("{} has other columns than this run writes; move it aside and resume",
                            path_.string()));
  }
  file_.append(header_.empty() ? names + values : values);
  header_ = names;
  last_step_ = static_cast<std::int64_t>(row.front().second);
}

}  // namespace sotto
