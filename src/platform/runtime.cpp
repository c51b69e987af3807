#include "sotto/runtime.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>

#include "mesh/field.hpp"
#include "mesh/team.hpp"
#include "platform/gpu.hpp"
#include "platform/mpi_session.hpp"
#include "sotto/error.hpp"

namespace sotto {

Runtime::Runtime(int threads) : owns_kokkos_(!Kokkos::is_initialized()) {
  start_mpi();
  share_gpu_aware_setting();
  if (owns_kokkos_) {
    const int share = share_of_cores();
    const bool chosen = threads > 0 || std::getenv("OMP_NUM_THREADS") != nullptr;
    prepare_gpu();
#ifdef KOKKOS_ENABLE_OPENMP
    // Kokkos 3 counts the threads by starting them all, and those that it has no use for then spin.
    if (threads > 0) omp_set_num_threads(threads);
#endif
    initialize_kokkos(chosen ? threads : share);
  }
  try_messages();
}

Runtime::~Runtime() {
  if (owns_kokkos_) Kokkos::finalize();
}

int Runtime::threads() const { return Kokkos::DefaultHostExecutionSpace().concurrency(); }

int Runtime::rank() const { return Team().rank(); }
int Runtime::ranks() const { return Team().size(); }

std::string Runtime::device() const {
  Memory memory;
  const Field trial{memory.copy_of("trial", std::vector<double>{1})};
  clear(trial);
  if (download(trial.values)[0] != 0) throw Error("the device does not run this build's kernels");
  const std::string name = device_name();
  return name.empty() ? "CPU" : name;
}

std::string Runtime::backend() {
  std::string name = Device::name();
  std::transform(name.begin(), name.end(), name.begin(), [](char c) { return std::tolower(c); });
  return name;
}

std::string Runtime::kokkos_version() {
  return fmt::format("{}.{}.{:02}", KOKKOS_VERSION / 10000, KOKKOS_VERSION / 100 % 100,
                     KOKKOS_VERSION % 100);
}

std::string version() { return SOTTO_VERSION; }

}  // namespace sotto
