#include "run/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cctype>
#include <cmath>
#include <sstream>

namespace sotto {
namespace {

/// Reads numbers, each with the mark after it: "2-03:00" is {2, 3, 0} with marks "-:".
bool split_duration(const std::string& text, std::vector<double>& numbers, std::string& marks) {
  std::istringstream stream(text);
  for (double number = 0; std::isdigit(stream.peek()) != 0 && stream >> number;) {
    numbers.push_back(number);
    if (char mark = 0; stream.get(mark)) marks += static_cast<char>(std::tolower(mark));
  }
  return stream.eof();
}

}  // namespace

std::string format_duration(double seconds) {
  if (seconds < 59.95) return fmt::format("{:.{}f} s", seconds, seconds < 1 ? 2 : 1);
  const double whole = std::round(seconds);
  return fmt::format("{:.0f}:{:02.0f}:{:02.0f}", std::floor(whole / 3600),
                     std::fmod(std::floor(whole / 60), 60), std::fmod(whole, 60));
}

std::optional<double> parse_duration(const std::string& text) {
  // "30" and "11:30" are left out: batch systems do not agree on what they mean.
  const std::map<std::string, std::vector<double>> units{
      {"s", {1}}, {"m", {60}}, {"h", {3600}}, {"::", {3600, 60, 1}}, {"-::", {86400, 3600, 60, 1}}};
  std::vector<double> numbers;
  std::string marks;
  double seconds = 0;
  if (split_duration(text, numbers, marks) && units.count(marks) > 0 &&
      units.at(marks).size() == numbers.size()) {
    for (std::size_t i = 0; i < numbers.size(); ++i) seconds += numbers[i] * units.at(marks)[i];
  }
  return seconds > 0 ? std::optional(seconds) : std::nullopt;
}

std::string format_bytes(double bytes) {
  constexpr std::array units{"B", "kB", "MB", "GB", "TB", "PB", "EB"};
  std::size_t unit = 0;
  for (; bytes >= 999.5 && unit + 1 < units.size(); ++unit) bytes /= 1000;
  return fmt::format("{:.3g} {}", bytes, units[unit]);
}

std::string format_cells(const Shape& cells) {
  const int dimensions = cells[2] > 1 ? 3 : cells[1] > 1 ? 2 : 1;
  return fmt::format("{}", fmt::join(cells.begin(), cells.begin() + dimensions, " x "));
}

std::string format_workers(const std::array<int, 3>& blocks, int threads) {
  std::string each = fmt::format("{} thread{}", threads, threads == 1 ? "" : "s");
  const auto [x, y, z] = blocks;
  if (x * y * z == 1) return each;
  return fmt::format("{} ranks ({} x {} x {}) of {}", x * y * z, x, y, z, each);
}

std::string shell_quoted(const std::string& text) {
  std::string quoted;
  bool plain = !text.empty();
  for (const unsigned char byte : text) {
    plain = plain && (std::isalnum(byte) != 0 ||
                      std::string_view("/._-+").find(byte) != std::string_view::npos);
    quoted += byte == '\'' ? std::string("'\\''") : std::string(1, byte);
  }
  return plain ? text : "'" + quoted + "'";
}

}  // namespace sotto
