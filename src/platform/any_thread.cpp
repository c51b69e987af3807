#include "platform/any_thread.hpp"

#include "mesh/portability.hpp"

namespace sotto {

void admit_this_thread() {
#if defined(KOKKOS_ENABLE_OPENMP) && KOKKOS_VERSION < 40000
  // These versions keep their pool in a variable of the thread that started them.
  static auto* const pool = Kokkos::Impl::t_openmp_instance;
  Kokkos::Impl::t_openmp_instance = pool;
#endif
}

}  // namespace sotto
