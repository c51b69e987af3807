#include "solvers/couplings.hpp"

#include <KokkosSparse_CrsMatrix.hpp>
#include <KokkosSparse_spmv.hpp>
#include <limits>
#include <stdexcept>

#include "mesh/loop.hpp"

namespace sotto {
namespace {

using Matrix = KokkosSparse::CrsMatrix<float, int, Kokkos::Device<Device, Device::memory_space>,
                                       Kokkos::MemoryUnmanaged, std::size_t>;

/// Where the entries of a row begin: two for each axis and each point of the box before it.
SOTTO_INLINE std::size_t first_entry(const Box& box, std::int64_t i, std::int64_t j,
                                     std::int64_t k) {
  return 2 * box.layout.dimensions * (i + box.end[0] * (j + box.end[1] * k));
}

void build_graph(const Box& box, Graph& graph) {
  if (box.layout.size > std::numeric_limits<int>::max()) {
    throw std::length_error(
        "a Kokkos-Kernels matrix holds at most 2^31 rows; use more ranks, or solver.kernels = "
        "\"fused\"");
  }
  const Span<std::size_t> starts = graph.row_starts;
  const Span<int> columns = graph.columns;
  for_all(
      "matrix: rows", starts.size(), KOKKOS_LAMBDA(std::int64_t row) {
        const std::int64_t past_origin = larger<std::int64_t>(row - box.layout.origin, 0);
        const std::int64_t in_plane = past_origin % box.layout.stride_z;
        const std::int64_t i = smaller<std::int64_t>(in_plane % box.layout.stride_y, box.end[0]);
        const std::int64_t j = in_plane / box.layout.stride_y;
        const std::int64_t k = past_origin / box.layout.stride_z;
        starts(row) = k >= box.end[2]   ? first_entry(box, 0, 0, box.end[2])
                      : j >= box.end[1] ? first_entry(box, 0, 0, k + 1)
                                        : first_entry(box, i, j, k);
      });
  for_each(
      "matrix: columns", box, SOTTO_LAMBDA(auto at) {
        std::size_t entry = starts(at.offset);
        for (int axis = 0; axis < at.dimensions; ++axis) {
          columns(entry++) = static_cast<int>(at.moved(axis, -1).offset);
          columns(entry++) = static_cast<int>(at.moved(axis, 1).offset);
        }
      });
  graph.built = true;
}

void write_entries(const Box& box, const FloatVector& conductance, const Span<float>& entries) {
  for_each(
      "matrix: entries", box, SOTTO_LAMBDA(auto at) {
        std::size_t entry = first_entry(box, at.i, at.j, at.k);
        for (int axis = 0; axis < at.dimensions; ++axis) {
          entries(entry++) = conductance[axis](at);
          entries(entry++) = conductance[axis](at.moved(axis, 1));
        }
      });
}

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

Couplings::Couplings(const Level& level, KrylovSpace& space, Memory& memory) {
  const Box& box = level.box;
  const std::size_t entries = first_entry(box, 0, 0, box.end[2]);
  if (space.graphs.size() == level.depth) {
    space.graphs.push_back({memory.reserve<std::size_t>("matrix rows", box.layout.size + 1),
                            memory.reserve<int>("matrix columns", entries)});
  }
  graph_ = &space.graphs[level.depth];
  entries_ = memory.reserve<float>("matrix entries", entries);
}

void Couplings::assemble(const Level& level) const {
  if (!graph_->built) build_graph(level.box, *graph_);
  write_entries(level.box, level.stencil.conductance, entries_);
}

void Couplings::add_product(const FloatField& x, const FloatField& y) const {
  spmv(*graph_, entries_, x.values, 1.0F, y.values);
}

void Couplings::multiply(const Field& x, const Field& y) const {
  spmv(*graph_, entries_, x.values, 0.0, y.values);
}

}  // namespace sotto
