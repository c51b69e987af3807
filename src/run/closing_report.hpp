#pragma once

#include <filesystem>
#include <string>

#include "run/ledger.hpp"

namespace sotto {

/// The closing summary of a run. It says so wherever the case is not meant to keep an invariant.
std::string closing_report(const Case& problem, const Summary& summary, const Ledger& ledger,
                           const std::filesystem::path& folder);

}  // namespace sotto
