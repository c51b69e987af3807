#include "solvers/couplings.hpp"

#include <limits>
#include <stdexcept>

#include "mesh/loop.hpp"

namespace sotto {
namespace {

/// Where the entries of a row begin: two for each axis and each point of the box before it.
SOTTO_INLINE std::size_t first_entry(const Box& box, std::int64_t i, std::int64_t j,
                                     std::int64_t k) {
  return (i + box.end[0] * (j + box.end[1] * k)) * 2 * box.layout.dimensions;
}

void build_graph(const Box& box, Graph& graph) {
  if (box.layout.size > std::numeric_limits<int>::max() ||
      graph.columns.size() > std::numeric_limits<unsigned>::max()) {
    throw std::length_error(
        "a rank has too many cells for a Kokkos-Kernels matrix, which holds about 700 million; "
        "use more ranks, or set solver.kernels = \"fused\"");
  }
  const Span<unsigned> starts = graph.row_starts;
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
  for_each_near(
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
  for_each_near(
      "matrix: entries", box, SOTTO_LAMBDA(auto at) {
        constexpr int per_row = 2 * decltype(at)::dimensions;
        float* const row =
            &entries(first_entry(box, 0, at.j, at.k)) + std::ptrdiff_t{per_row} * at.i;
        for_axes([&](auto I) {
          if (I >= at.dimensions) return;
          row[2 * I] = conductance[I](at);
          row[2 * I + 1] = conductance[I](up(I, at));
        });
      });
}

}  // namespace

Couplings::Couplings(const Level& level, std::deque<Graph>& graphs, Memory& memory) {
  const Box& box = level.box;
  const std::size_t entries = first_entry(box, 0, 0, box.end[2]);
  if (graphs.size() == level.depth) {
    graphs.push_back({memory.reserve<unsigned>("matrix rows", box.layout.size + 1),
                      memory.reserve<int>("matrix columns", entries)});
  }
  graph_ = &graphs[level.depth];
  entries_ = memory.reserve<float>("matrix entries", entries);
}

void Couplings::assemble(const Level& level) const {
  if (!graph_->built) build_graph(level.box, *graph_);
  write_entries(level.box, level.stencil.conductance, entries_);
}

}  // namespace sotto
