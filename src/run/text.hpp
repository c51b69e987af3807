#pragma once

#include <optional>
#include <string>

#include "sotto/array.hpp"
#include "sotto/case.hpp"

namespace sotto {

/// "4.2 s" or "1:02:03".
std::string format_duration(double seconds);

/// Seconds from "11:30:00", "2-00:00:00", "90s", "45m" or "1.5h"; nothing from anything else.
std::optional<double> parse_duration(const std::string& text);

/// "1.5 GB".
std::string format_bytes(double bytes);

inline Shape cells_of(const Case& problem) {
  return {problem.grid[0].cells, problem.grid[1].cells, problem.grid[2].cells};
}

/// "80 x 80".
std::string format_cells(const Shape& cells);

/// "1 thread", or "4 ranks (2 x 1 x 2) of 8 threads".
std::string format_workers(const std::array<int, 3>& blocks, int threads);

/// The text as one word of a shell command.
std::string shell_quoted(const std::string& text);

}  // namespace sotto
