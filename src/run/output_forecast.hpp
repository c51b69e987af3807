#pragma once

#include <filesystem>

#include "setup/remarks.hpp"
#include "sotto/simulation.hpp"

namespace sotto {

/// Warns if the rest of a run will write an absurd number of snapshots or checkpoints, or more than
/// the disk of `folder` has room for. The folder need not exist yet. Every rank makes the call.
void forecast_output(const Case& problem, const Simulation& simulation,
                     const std::filesystem::path& folder, Remarks& remarks);

}  // namespace sotto
