#pragma once

#include "cli/backend.hpp"
#include "run/run.hpp"
#include "sotto/case.hpp"

namespace sotto::cli {

/// CASE, and the flags that change it.
Parameters case_parameters();
/// The case's keys that those flags set.
Overrides overrides_from(const Arguments& arguments);

/// The value of a flag that takes a whole number from 1 to `most`.
int count_from(const Arguments& arguments, const std::string& flag, int most);

Parameter threads_parameter();
/// 0 if the flag is absent.
int threads_from(const Arguments& arguments);

/// A command that takes this runs on all ranks.
Parameter split_parameter();
/// Zeros if the flag is absent.
Split split_from(const Arguments& arguments);

/// The flags that run and resume share.
Parameters run_parameters();
RunOptions run_options_from(const Arguments& arguments, const std::filesystem::path& folder);

/// Prints the closing summary, unless quiet.
ExitStatus conclude(const RunResult& result, const RunOptions& options);

}  // namespace sotto::cli
