#include "cli/options.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>

#include "run/text.hpp"
#include "sotto/error.hpp"

namespace sotto::cli {
namespace {

using Kind = Parameter::Kind;

struct Shorthand {
  const char* flag;
  const char* placeholder;
  const char* key;
  const char* meaning;
};

constexpr std::array<Shorthand, 5> shorthands{{
    {"--mach", "X", "physics.mach", "Mach number"},
    {"--cells", "NX,NY,NZ", "grid.cells", "Cells along one to three directions"},
    {"--dt", "X", "time.dt", "A fixed time step, in place of any cfl"},
    {"--cfl", "X", "time.cfl", "A Courant number, in place of any dt"},
    {"--end", "T", "time.end", "The time to stop at"},
}};

}  // namespace

Parameters case_parameters() {
  Parameters parameters{{"CASE", Kind::required, "", "A case file, or a name from `sotto cases`"}};
  for (const auto& [flag, placeholder, key, meaning] : shorthands) {
    parameters.push_back({flag, Kind::optional, placeholder, fmt::format("{} ({})", meaning, key)});
  }
  parameters.push_back({"--set", Kind::repeated, "KEY=VALUE",
                        "Any key, as in physics.reynolds=400; may be repeated"});
  return parameters;
}

Overrides overrides_from(const Arguments& arguments) {
  if (arguments.has("--dt") && arguments.has("--cfl")) {
    throw InputError("--dt and --cfl both choose the time step; give one of them");
  }
  Overrides overrides = arguments.has("--set") ? arguments.given.at("--set") : Overrides();
  for (const auto& shorthand : shorthands) {
    if (!arguments.has(shorthand.flag)) continue;
    overrides.push_back(fmt::format("{}={}", shorthand.key, arguments.value(shorthand.flag)));
  }
  return overrides;
}

Parameter threads_parameter() {
  return {"--threads", Kind::optional, "N", "CPU threads (default: OMP_NUM_THREADS, or all cores)"};
}

int count_from(const Arguments& arguments, const std::string& flag, int most) {
  const std::string& text = arguments.value(flag);
  const char* end = text.data() + text.size();
  int count = 0;
  if (std::from_chars(text.data(), end, count).ptr != end || count < 1 || count > most) {
    throw InputError(fmt::format("{}: '{}' is not a whole number from 1 to {}", flag, text, most));
  }
  return count;
}

int threads_from(const Arguments& arguments) {
  constexpr int most = 4096;
  return arguments.has("--threads") ? count_from(arguments, "--threads", most) : 0;
}

Parameter split_parameter() {
  return {"--split", Kind::optional, "PX,PY,PZ",
          "MPI ranks along each direction (default: chosen)"};
}

Split split_from(const Arguments& arguments) {
  if (!arguments.has("--split")) return {};
  const std::string& text = arguments.value("--split");
  const char* next = text.data();
  const char* end = next + text.size();
  Split split{1, 1, 1};
  for (int& blocks : split) {
    const auto [stop, error] = std::from_chars(next, end, blocks);
    if (error != std::errc() || blocks < 0) break;
    if (stop == end) return split;
    if (*stop != ',' && *stop != 'x') break;
    next = stop + 1;
  }
  throw InputError(
      fmt::format("--split: '{}' is not one to three counts of ranks, such as 2,1,2", text));
}

Parameters run_parameters() {
  return {{"--wall-time", Kind::optional, "H:MM:SS", "Save and stop before this much time passes"},
          backend_parameter(),
          threads_parameter(),
          split_parameter(),
          {"--profile", Kind::flag, "", "Print where the time went, and save it as profile.json"},
          {"--quiet", Kind::flag, "", "Print only warnings and errors"}};
}

RunOptions run_options_from(const Arguments& arguments, const std::filesystem::path& folder) {
  if (folder.empty()) throw InputError("the name of the folder is empty");
  RunOptions options{folder, arguments.has("--quiet"), threads_from(arguments)};
  options.profile = arguments.has("--profile");
  options.split = split_from(arguments);
  if (arguments.has("--wall-time")) {
    const std::string& text = arguments.value("--wall-time");
    const auto seconds = parse_duration(text);
    if (!seconds) {
      throw InputError(fmt::format(
          "--wall-time: '{}' is not a duration such as 11:30:00, 2-00:00:00, 90s, 45m or 1.5h",
          text));
    }
    options.wall_seconds = *seconds;
  }
  return options;
}

ExitStatus conclude(const RunResult& result, const RunOptions& options) {
  fmt::print("{}", result.profile);
  if (!options.quiet) fmt::print("{}", result.report);
  return result.summary.status == Status::stopped ? ExitStatus::stopped : ExitStatus::done;
}

}  // namespace sotto::cli
