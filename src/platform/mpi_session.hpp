#pragma once

// The start and the end of MPI. Without a launcher such as mpirun it never starts.

#include <functional>
#include <optional>
#include <string>

namespace sotto {

/// The name and version of the MPI in this build, if it has one.
std::optional<std::string> mpi_library();

/// Starts MPI, if there is a launcher and nobody has yet. It then stops as the program exits.
void start_mpi();

/// How many threads leave the other ranks of this node their cores; 0 if they want none of ours.
/// Every rank must ask.
int share_of_cores();

/// This rank's place among those on its node. Once MPI has started, every rank must ask.
int rank_on_node();

/// How many ranks of this node, this one too, name the same thing. Every rank must ask.
int ranks_sharing(const std::string& thing);

/// Calls `report` on one of the ranks that have failed, and ends them all with its status, even
/// those that wait for a message. Returns only where there is no MPI.
void fail_on_all_ranks(int status, const std::function<void()>& report);

}  // namespace sotto
