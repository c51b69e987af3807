// The products of Couplings, in a file of their own for the sake of its compiler flags.

#include <KokkosSparse_CrsMatrix.hpp>
#include <KokkosSparse_spmv.hpp>

#include "mesh/device_access.hpp"
#include "solvers/couplings.hpp"

namespace sotto {
namespace {

using Matrix = KokkosSparse::CrsMatrix<float, int, Kokkos::Device<Device, Device::memory_space>,
                                       Kokkos::MemoryUnmanaged, unsigned>;

/// y = C x + keep y. Always by the library's own kernel: a vendor's would set itself up anew in
/// each call, and need not repeat bit for bit.
template <class T>
void spmv(const Graph& graph, const Span<float>& entries, const Span<T>& x, T keep,
          const Span<T>& y) {
  const int rows = static_cast<int>(x.size());
  const DeviceAccess access;
  const Matrix matrix("couplings", rows, rows, entries.size(), entries, graph.row_starts,
                      graph.columns);
#if KOKKOS_VERSION < 40300
  KokkosKernels::Experimental::Controls native;
  native.setParameter("algorithm", "native");
  KokkosSparse::spmv(native, "N", T{1}, matrix, x, keep, y);
#else
  KokkosSparse::SPMVHandle<Device, Matrix, Span<T>, Span<T> > native(KokkosSparse::SPMV_NATIVE);
  KokkosSparse::spmv(&native, "N", T{1}, matrix, x, keep, y);
#endif
}

}  // namespace

#ifdef SOTTO_FLAT_LOOPS
void Couplings::add_product(const FloatField& x, const FloatField& y) const {
  spmv(*graph_, entries_, x.values, 1.0F, y.values);
}
#endif

void Couplings::multiply(const Field& x, const Field& y) const {
  spmv(*graph_, entries_, x.values, 0.0, y.values);
}

}  // namespace sotto
