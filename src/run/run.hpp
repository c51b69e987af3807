#pragma once

#include <filesystem>
#include <string>

#include "io/summary.hpp"
#include "sotto/simulation.hpp"

namespace sotto {

struct RunOptions {
  std::filesystem::path folder;
  bool quiet = false;
  int threads = 0;  ///< 0 leaves the choice to the Runtime
  double wall_seconds = infinity;
  bool profile = false;
  Split split{};
};

struct RunResult {
  Summary summary;
  std::string report;   ///< the closing summary, for people
  std::string profile;  ///< empty unless asked for
};

/// Runs a case into a folder. Bad input throws InputError before the folder is made or cleared.
RunResult run_case(const Case& problem, const RunOptions& options, bool overwrite);

/// Goes on from the folder's newest sound checkpoint, with the changes made to its case.
RunResult resume_run(const RunOptions& options, const Overrides& changes);

}  // namespace sotto
