#pragma once

// What a rank must settle about its GPU, beyond what Kokkos does.

#include <optional>
#include <string>

namespace sotto {

struct Gpu {
  std::string identity;  ///< the same for all ranks of a node that share it, however it is numbered
  double free_bytes = 0;
};

/// The GPU that Kokkos runs on; nothing on a CPU, or before Kokkos has started.
std::optional<Gpu> gpu_in_use();

/// Call before Kokkos starts, on every rank. Throws the driver's reason where Kokkos would abort
/// for want of a GPU, and has the ranks of a node take its GPUs in turn.
void prepare_gpu();

/// Gives every rank the first SOTTO_GPU_AWARE_MPI that any has, since a launcher may not pass it to
/// other nodes. Throws InputError unless it is 0 or 1.
void share_gpu_aware_setting();

/// Sends a first few messages the way that a run will, on every rank.
void try_messages();

/// Has MPI read and write four floats there. If that crashes it, says why and exits.
void try_messages_from(float* values);

}  // namespace sotto
