#pragma once

#include <string>
#include <vector>

#include "verify/check.hpp"

namespace sotto::verify {

/// One study's part of the table. The columns have fixed widths, so that the parts line up.
std::string format_findings(const Findings& findings);

/// The closing lines: how many checks passed, and which did not.
std::string format_verdict(const std::vector<Findings>& table);

bool all_passed(const std::vector<Findings>& table);

}  // namespace sotto::verify
