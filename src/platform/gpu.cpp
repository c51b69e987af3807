#include "platform/gpu.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <string_view>

#include "mesh/field.hpp"
#include "mesh/team.hpp"
#include "platform/mpi_session.hpp"
#include "sotto/error.hpp"

// The two runtimes differ here only in the first letters of their names.
#if defined(KOKKOS_ENABLE_CUDA)
#define SOTTO_GPU(name) cuda##name
#elif defined(KOKKOS_ENABLE_HIP)
#define SOTTO_GPU(name) hip##name
#endif

namespace sotto {
namespace {

#ifdef SOTTO_GPU

void require_success(SOTTO_GPU(Error_t) status) {
  if (status == SOTTO_GPU(Success)) return;
  throw Error(fmt::format("{} says: {}", Device::name(), SOTTO_GPU(GetErrorString)(status)));
}

void require_gpu() {
  int count = 0;
  require_success(SOTTO_GPU(GetDeviceCount)(&count));
  if (count == 0) require_success(SOTTO_GPU(ErrorNoDevice));
}

std::optional<Gpu> describe_gpu() {
  std::size_t free = 0;
  std::size_t total = 0;
  require_success(SOTTO_GPU(MemGetInfo)(&free, &total));
#if defined(KOKKOS_ENABLE_CUDA)
  // The parts of a divided GPU have one address on the bus, but each its own memory and UUID.
  const cudaUUID_t uuid = Device().cuda_device_prop().uuid;
  return Gpu{std::string(uuid.bytes, sizeof uuid.bytes), static_cast<double>(free)};
#else
  std::array<char, 32> address{};
  require_success(hipDeviceGetPCIBusId(address.data(), address.size(), Device().hip_device()));
  return Gpu{address.data(), static_cast<double>(free)};
#endif
}

#else

void require_gpu() {}
std::optional<Gpu> describe_gpu() { return std::nullopt; }

#endif

template <unsigned Delay>
void blame_mpi(int /*signal*/) {
  constexpr std::string_view line =
      "sotto: error: MPI crashed on the GPU's memory, which it was thought to reach; "
      "set SOTTO_GPU_AWARE_MPI=0 to send messages through the host\n";
  sleep(Delay);
  [[maybe_unused]] const auto written = write(STDERR_FILENO, line.data(), line.size());
  std::_Exit(1);
}

}  // namespace

std::optional<Gpu> gpu_in_use() { return Kokkos::is_initialized() ? describe_gpu() : std::nullopt; }

void prepare_gpu() {
  // Every Kokkos looks here first, whereas each knows only some other launchers' variables. Left to
  // deal the GPUs itself, it still obeys KOKKOS_DEVICE_ID and its like.
  setenv("OMPI_COMM_WORLD_LOCAL_RANK", std::to_string(rank_on_node()).c_str(), 1);
  require_gpu();
}

void share_gpu_aware_setting() {
  const char* name = Team::gpu_aware_variable;
  const char* own = std::getenv(name);
  const std::string setting = Team().first_text(own == nullptr ? "" : own);
  if (setting.empty()) return;
  if (setting != "0" && setting != "1") {
    throw InputError(fmt::format("{} is '{}'; set it to 0 or 1, or unset it", name, setting));
  }
  setenv(name, setting.c_str(), 1);
}

void try_messages() {
  if (Team().size() == 1) return;
  Memory memory;
  std::vector<float> host(4);
  try_messages_from(Team::reaches_device() ? memory.copy_of("trial", host).data() : host.data());
}

void try_messages_from(float* values) {
  const Team team;
  struct sigaction ours {};
  struct sigaction earlier {};
  // The launcher ends the other ranks once the first has spoken.
  ours.sa_handler = team.rank() == 0 ? blame_mpi<0> : blame_mpi<5>;
  sigaction(SIGSEGV, &ours, &earlier);
  const int below = (team.rank() + team.size() - 1) % team.size();
  const int above = (team.rank() + 1) % team.size();
  team.swap({below, values, values + 1}, {above, values + 2, values + 3}, sizeof(float));
  team.sum(values, 4);
  sigaction(SIGSEGV, &earlier, nullptr);
}

}  // namespace sotto
