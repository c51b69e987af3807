#pragma once

#include <string>

namespace sotto {

/// Starts Kokkos, unless the program already has, and stops it again. Create one before the first
/// Simulation and keep it until the last is gone.
///
/// Under a launcher such as mpirun it starts MPI too, unless the program has. Each Simulation then
/// spans all ranks, and every rank must make the same calls.
class Runtime {
 public:
  /// With 0 threads, OMP_NUM_THREADS or else this rank's share of the cores decides.
  explicit Runtime(int threads = 0);
  ~Runtime();
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;

  [[nodiscard]] int threads() const;
  /// This process's place among the MPI ranks, and their number; 0 and 1 without MPI.
  [[nodiscard]] int rank() const;
  [[nodiscard]] int ranks() const;

  /// The GPU's name, or "CPU". Throws if the device cannot run this build's kernels.
  [[nodiscard]] std::string device() const;

  /// "openmp", "cuda", "hip" or "serial".
  static std::string backend();
  static std::string kokkos_version();

 private:
  bool owns_kokkos_;
};

/// sotto's version, as "major.minor.patch".
std::string version();

}  // namespace sotto
