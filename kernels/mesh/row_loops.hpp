#pragma once

// The loop pattern for CPUs: threads share out rows, and each row is one vectorised loop. The terms
// of a kernel take turns on a row while it is in cache, so memory is swept once.

#include <algorithm>

#include "mesh/tiles.hpp"

namespace sotto::pattern {

template <int D, class Body, class... Axes>
[[gnu::flatten, gnu::noinline]] void vector_loop(const Box& __restrict box, int j, int k,
                                                 const Body& __restrict body, Axes... axis) {
  const std::ptrdiff_t row = box.layout.offset(0, j, k);
  const int end = box.end[0];
  SOTTO_INDEPENDENT_ITERATIONS
  for (int i = box.begin[0]; i < end; ++i) body(axis..., Index<D>{&box.layout, i, j, k, row + i});
}

template <int D, class Body>
void run_row(const Box& box, int j, int k, const Body& body) {
  vector_loop<D>(box, j, k, body);
}

template <int D, class Body>
void run_row(const Box& box, int j, int k, const Components<Body>& term) {
  for_axes([&](auto axis) { vector_loop<D>(box, j, k, term.body, axis); });
}

template <int D, class Term>
void run_row(const Box& box, int j, int k, const Optional<Term>& optional) {
  if (optional.present) run_row<D>(box, j, k, optional.term);
}

template <int D, class... Terms>
void for_each(const char* label, const Box& box, const Terms&... terms) {
  const auto run = [&](const Tile& tile, double* /*totals*/) {
    for (int k = tile.k_begin; k < tile.k_end; ++k) {
      for (int j = tile.j_begin; j < tile.j_end; ++j) (run_row<D>(box, j, k, terms), ...);
    }
  };
  launch_tiles(label, box, tile_kernel(run));
}

/// Each column of a row has a running total of its own. That vectorises without reordering any
/// sum, and keeps the sums short.
inline constexpr int columns = 128;

template <int Sums, int N, int... Each>
SOTTO_INLINE void add_to_column(double (*totals)[columns], int column, const Values<N>& point,
                                std::integer_sequence<int, Each...> /*each*/) {
  ((totals[Each][column] = Each < Sums ? totals[Each][column] + point.value[Each]
                                       : larger(point.value[Each], totals[Each][column])),
   ...);
}

template <int D, int Sums, int N, class Body>
[[gnu::flatten, gnu::noinline]] void reduce_row(const Box& __restrict box, int first, int j, int k,
                                                const Body& __restrict body,
                                                double (*__restrict totals)[columns]) {
  const std::ptrdiff_t row = box.layout.offset(first, j, k);
  const int count = std::min(columns, box.end[0] - first);
  SOTTO_INDEPENDENT_ITERATIONS
  for (int column = 0; column < count; ++column) {
    add_to_column<Sums, N>(totals, column,
                           body(Index<D>{&box.layout, first + column, j, k, row + column}),
                           std::make_integer_sequence<int, N>{});
  }
}

template <int D, int Sums, int N, class Body>
Values<N> reduce(const char* label, const Box& box, const Body& body) {
  static_assert(N <= most_reduced);
  const auto run = [&](const Tile& tile, double* result) {
    alignas(64) double totals[N][columns];
    const int used = std::min(columns, box.extent(0));
    for (int n = 0; n < N; ++n) std::fill_n(totals[n], used, n < Sums ? 0 : lowest);
    for (int k = tile.k_begin; k < tile.k_end; ++k) {
      for (int j = tile.j_begin; j < tile.j_end; ++j) {
        for (int first = box.begin[0]; first < box.end[0]; first += columns) {
          reduce_row<D, Sums, N>(box, first, j, k, body, totals);
        }
      }
    }
    for (int n = 0; n < N; ++n) result[n] = fold_columns(totals[n], used, n < Sums);
  };
  const auto all = reduce_tiles(label, box, tile_kernel(run), Sums, N);
  Values<N> total{};
  std::copy_n(all.value, N, total.value);
  return total;
}

}  // namespace sotto::pattern
