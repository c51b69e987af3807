#pragma once

// All that differs between back ends and between Kokkos 3.4 and 4.

#include <Kokkos_Core.hpp>
#include <cstdlib>
#include <string>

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

#if defined(__clang__) || defined(SOTTO_FLAT_LOOPS)
#define SOTTO_INLINE KOKKOS_FORCEINLINE_FUNCTION
#else
// The row loops inline all that they call. GCC gives that up at some lambdas if a function between
// is inlined by force, and the loop is then ten times slower.
#define SOTTO_INLINE inline
#endif

#if defined(__clang__)
#define SOTTO_INDEPENDENT_ITERATIONS _Pragma("clang loop vectorize(assume_safety)")
#else
#define SOTTO_INDEPENDENT_ITERATIONS _Pragma("GCC ivdep")
#endif

// For the loops over a tile's rows, and along one. Left alone, either compiler vectorises the wrong
// one, which is ten times slower.
#if defined(SOTTO_FLAT_LOOPS) || !defined(_OPENMP)
#define SOTTO_UNROLLED_LOOP
#define SOTTO_VECTOR_LOOP
#elif defined(__clang__)
#define SOTTO_UNROLLED_LOOP _Pragma("unroll")
#define SOTTO_VECTOR_LOOP
#else
#define SOTTO_UNROLLED_LOOP
#define SOTTO_VECTOR_LOOP _Pragma("omp simd")
#endif

#if defined(__CUDA_ARCH__) || defined(__clang__)
#define SOTTO_ROLLED_LOOP _Pragma("unroll 1")
#elif defined(__CUDACC__)
#define SOTTO_ROLLED_LOOP
#else
#define SOTTO_ROLLED_LOOP _Pragma("GCC unroll 1")
#endif

#if KOKKOS_VERSION < 30700
#define SOTTO_JOIN_QUALIFIER volatile
#else
#define SOTTO_JOIN_QUALIFIER
#endif

#if defined(__GLIBC__) && defined(__x86_64__) && !defined(__clang__) && !defined(__CUDACC__)
// glibc has these vectorised, but declares that only under -ffast-math.
extern "C" [[gnu::simd("notinbranch")]] double log(double) noexcept;
extern "C" [[gnu::simd("notinbranch")]] double exp(double) noexcept;
extern "C" [[gnu::simd("notinbranch")]] double sin(double) noexcept;
extern "C" [[gnu::simd("notinbranch")]] double cos(double) noexcept;
extern "C" [[gnu::simd("notinbranch")]] double pow(double, double) noexcept;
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

/// The GPU that kernels run on, in words; empty for a CPU.
inline std::string device_name() {
#if defined(KOKKOS_ENABLE_CUDA)
  return Device().cuda_device_prop().name;
#elif defined(KOKKOS_ENABLE_HIP)
  return Device().hip_device_prop().name;
#else
  return {};
#endif
}

/// With 0 threads, Kokkos decides. The ranks on a node take its GPUs in turn.
inline void initialize_kokkos(int threads) {
#if KOKKOS_VERSION < 30700
  // These versions know the variable only by its older name.
  if (const char* tools = std::getenv("KOKKOS_TOOLS_LIBS")) {
    setenv("KOKKOS_PROFILE_LIBRARY", tools, 0);
  }
  Kokkos::InitArguments settings;
  if (threads > 0) settings.num_threads = threads;
  settings.disable_warnings = true;
#if defined(KOKKOS_ENABLE_CUDA)
  if (cudaGetDeviceCount(&settings.ndevices) != cudaSuccess) settings.ndevices = -1;
#elif defined(KOKKOS_ENABLE_HIP)
  if (hipGetDeviceCount(&settings.ndevices) != hipSuccess) settings.ndevices = -1;
#endif

#else
  Kokkos::InitializationSettings settings;
  if (threads > 0) settings.set_num_threads(threads);
  settings.set_disable_warnings(true);
  settings.set_map_device_id_by("mpi_rank");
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
