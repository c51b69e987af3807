#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "sotto/case.hpp"
#include "verify/study.hpp"

namespace sotto::verify {

struct SuiteOptions {
  bool full = false;
  std::filesystem::path output;  ///< empty: save nothing
  Overrides overrides;           ///< for every run
};

/// The studies of these names, in the suite's order; all of them if there is no name.
/// An unknown name throws InputError.
std::vector<Study> choose_studies(const std::vector<std::string>& names);

/// Prints the table on standard output, study by study, and progress on standard error.
/// True if every check passed. Needs a live Runtime.
bool run_suite(const std::vector<Study>& studies, const SuiteOptions& options);

}  // namespace sotto::verify
