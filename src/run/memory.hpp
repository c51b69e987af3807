#pragma once

#include <filesystem>

#include "platform/gpu.hpp"
#include "sotto/simulation.hpp"

namespace sotto {

/// Bytes that a run of the case needs: the simulation, and the fields on their way to a file.
double memory_to_run(const Case& problem);

/// The least of the machine's memory and the limits on this process and its control groups.
double memory_available();

/// The tightest memory limit on this process's control groups, version 1 or 2, and their parents;
/// infinity if there is none. `root` holds the folders proc and sys.
double control_group_limit(const std::filesystem::path& root);

/// The blocks that the ranks will cut the grid into. Throws InputError if there is no such way.
Split blocks_of(const Case& problem, const Split& wanted);

/// The part of memory_to_run() that the largest block needs.
double memory_per_rank(const Case& problem, const Split& wanted);

/// Throws InputError on every rank, with the size needed, if the case cannot fit on some node or
/// GPU. A GPU is known only once there is a Runtime.
void require_memory(const Case& problem, const Split& wanted,
                    const std::optional<Gpu>& gpu = gpu_in_use());

}  // namespace sotto
