#pragma once

// What a launcher such as mpirun tells a process through its environment, with or without MPI.

#include <optional>

namespace sotto {

/// The rank that a launcher gave this process, which is known before MPI starts.
std::optional<int> launched_rank();

/// How many processes the launcher started; 1 if there is none, or it does not say.
int launched_ranks();

/// This process's place among those on its node; 0 if no launcher says.
int launched_rank_on_node();

/// Makes this process, and its children, run as if no launcher had started it.
void ignore_launcher();

}  // namespace sotto
