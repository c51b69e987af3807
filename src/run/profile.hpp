#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/summary.hpp"
#include "sotto/profiler.hpp"

namespace sotto {

/// Where the time of some steps went.
struct Profile {
  std::vector<Profiler::Entry> entries;
  std::int64_t steps = 0;
  Effort effort;
  /// The bytes that one launch of a kernel must move, where that is known.
  std::map<std::string, double> traffic;
  double triad = 0;  ///< bytes a second; zero if not measured
  /// Further numbers for the JSON.
  std::map<std::string, double> figures;
};

std::string to_text(const Profile& profile);
std::string to_json(const Profile& profile);

}  // namespace sotto
