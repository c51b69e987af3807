#pragma once

// All that differs between back ends and between Kokkos 3.4 and 4.

#include <Kokkos_Core.hpp>

#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP)
// Kernels are generic lambdas, which nvcc takes only as pure device code.
#define SOTTO_DEVICE __device__
#ifndef SOTTO_FLAT_LOOPS
#define SOTTO_FLAT_LOOPS
#endif
#else
#define SOTTO_DEVICE
#endif

#define SOTTO_LAMBDA [=] SOTTO_DEVICE
#define SOTTO_INLINE KOKKOS_FORCEINLINE_FUNCTION

#if defined(__clang__)
#define SOTTO_INDEPENDENT_ITERATIONS _Pragma("clang loop vectorize(assume_safety)")
#else
#define SOTTO_INDEPENDENT_ITERATIONS _Pragma("GCC ivdep")
#endif

#if KOKKOS_VERSION < 30700
#define SOTTO_JOIN_QUALIFIER volatile
#else
#define SOTTO_JOIN_QUALIFIER
#endif

namespace sotto {

using Device = Kokkos::DefaultExecutionSpace;

#if KOKKOS_VERSION < 30700
namespace math = Kokkos::Experimental;
#else
namespace math = Kokkos;
#endif

template <class T>
SOTTO_INLINE T larger(T a, T b) {
  return a > b ? a : b;
}

template <class T>
SOTTO_INLINE T smaller(T a, T b) {
  return a < b ? a : b;
}

template <class T>
SOTTO_INLINE auto square(T a) {
  return a * a;
}

/// With 0 threads, Kokkos decides.
inline void initialize_kokkos(int threads) {
#if KOKKOS_VERSION < 30700
  Kokkos::InitArguments settings;
  if (threads > 0) settings.num_threads = threads;
  settings.disable_warnings = true;
#else
  Kokkos::InitializationSettings settings;
  if (threads > 0) settings.set_num_threads(threads);
  settings.set_disable_warnings(true);
#endif
  Kokkos::initialize(settings);
}

/// Names a stretch of host code for profilers.
class Region {
 public:
  explicit Region(const char* name) : listening_(Kokkos::Profiling::profileLibraryLoaded()) {
    if (listening_) Kokkos::Profiling::pushRegion(name);
  }
  ~Region() {
    if (listening_) Kokkos::Profiling::popRegion();
  }
  Region(const Region&) = delete;
  Region& operator=(const Region&) = delete;

 private:
  bool listening_;
};

}  // namespace sotto
