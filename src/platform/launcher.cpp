#include "platform/launcher.hpp"

#include <array>
#include <cstdlib>

namespace sotto {
namespace {

/// Set by Open MPI, by Slurm with PMIx, and by MPICH and Slurm with PMI.
constexpr std::array rank_variables{"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"};
/// Slurm's comes last, since it may have started only another launcher's helpers.
constexpr std::array size_variables{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"};
constexpr std::array node_variables{"OMPI_COMM_WORLD_LOCAL_RANK", "MV2_COMM_WORLD_LOCAL_RANK",
                                    "MPI_LOCALRANKID", "PMI_LOCAL_RANK", "SLURM_LOCALID"};

template <class Names>
std::optional<int> first_of(const Names& variables) {
  for (const char* name : variables) {
    if (const char* value = std::getenv(name)) return std::atoi(value);
  }
  return std::nullopt;
}

}  // namespace

std::optional<int> launched_rank() { return first_of(rank_variables); }

int launched_ranks() { return launched_rank() ? first_of(size_variables).value_or(1) : 1; }

int launched_rank_on_node() { return first_of(node_variables).value_or(0); }

void ignore_launcher() {
  for (const char* name : rank_variables) unsetenv(name);
}

}  // namespace sotto
