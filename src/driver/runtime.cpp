#include "sotto/runtime.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "mesh/portability.hpp"

namespace sotto {

Runtime::Runtime(int threads) : owns_kokkos_(!Kokkos::is_initialized()) {
  if (owns_kokkos_) initialize_kokkos(threads);
}

Runtime::~Runtime() {
  if (owns_kokkos_) Kokkos::finalize();
}

int Runtime::threads() const { return Kokkos::DefaultHostExecutionSpace().concurrency(); }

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
