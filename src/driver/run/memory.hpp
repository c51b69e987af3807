#pragma once

#include <filesystem>

#include "sotto/case.hpp"

namespace sotto {

/// Bytes that a run of the case needs: the simulation, and the fields on their way to a file.
double memory_to_run(const Case& problem);

/// The least of the machine's memory and the limits on this process and its control groups.
double memory_available();

/// The tightest memory limit on this process's control groups, version 1 or 2, and their parents;
/// infinity if there is none. `root` holds the folders proc and sys.
double control_group_limit(const std::filesystem::path& root);

/// Throws InputError, with the size needed, if the case cannot fit.
void require_memory(const Case& problem);

}  // namespace sotto
