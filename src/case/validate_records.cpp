#include <fmt/format.h>

#include <algorithm>

#include "case/key_error.hpp"
#include "case/keys.hpp"
#include "case/state.hpp"
#include "case/text.hpp"
#include "case/validate_parts.hpp"

namespace sotto {
namespace {

void check_choices(const std::string& key, const Words& chosen, const Words& known) {
  for (const std::string& word : chosen) {
    if (!contains(known, word))
      throw KeyError(key,
                     fmt::format("unknown choice {}; {}", excerpt(word), suggestion(word, known)));
    if (std::count(chosen.begin(), chosen.end(), word) > 1)
      throw KeyError(key, fmt::format("has {} twice", excerpt(word)));
  }
}

void require_inside(const Case& problem, const std::string& key, int axis, double position) {
  const Case::Direction& side = problem.grid[axis];
  if (position >= side.low && position <= side.high) return;
  throw KeyError(key,
                 fmt::format("{} = {} is outside the box, which goes from {} to {}",
                             axis_name(axis), position, side.low, side.high),
                 "grid." + axis_name(axis));
}

void check_statistics(const Case& problem, const Case::Statistics& statistics) {
  check_choices("statistics.over", statistics.over, {"x", "y", "z"});
  check_choices("statistics.fields", statistics.fields, recordable_fields(problem));
  if (!problem.time.steady) return;
  throw KeyError(
      "statistics",
      "steps towards a steady state do not follow the flow in time, so they have no mean",
      "time.steady");
}

}  // namespace

void check_records(const Case& problem) {
  if (problem.statistics) check_statistics(problem, *problem.statistics);
  for (const auto& [name, place] : problem.probes) {
    for (int axis = 0; axis < 3; ++axis)
      require_inside(problem, "probes." + name, axis, place[axis]);
  }
  for (const auto& [name, plane] : problem.planes) {
    const std::string section = "planes." + name;
    int given = 0;
    for (int axis = 0; axis < 3; ++axis) {
      if (const std::optional<double>& position = plane.position[axis]) {
        require_inside(problem, section + "." + axis_name(axis), axis, *position);
        ++given;
      }
    }
    if (given != 1) throw KeyError(section, "needs exactly one of x, y and z, such as z = 0.5");
    check_choices(section + ".fields", plane.fields, recordable_fields(problem));
  }
}

}  // namespace sotto
