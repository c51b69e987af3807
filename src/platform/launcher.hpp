#pragma once

// What a launcher such as mpirun tells a process through its environment, with or without MPI.

#include <optional>

namespace sotto {

/// The rank that a launcher gave this process, which is known before MPI starts.
std::optional<int> launched_rank();

/// How many processes the launcher started; 1 if there is none, or it does not say.
int launched_ranks();

/// Makes this process, and its children, run as if no launcher had started it.
void ignore_launcher();

}  // namespace sotto
