#pragma once

// The loop pattern for CPUs: threads share out rows, and each row is one vectorised loop. The terms
// of a kernel take turns on a few rows while those are in cache, so memory is swept once.

#include <algorithm>

#include "mesh/tiles.hpp"

namespace sotto::pattern {

/// A few rows of one plane: enough points to pay for setting up a loop, and few enough for cache.
struct Rows {
  int j_begin, j_end, k;
};

template <class Visit>
void for_rows(const Box& box, const Tile& tile, const Visit& visit) {
  const int count = std::max(512 / box.extent(0), 1);
  for (int k = tile.k_begin; k < tile.k_end; ++k) {
    for (int j = tile.j_begin; j < tile.j_end; j += count)
      visit(Rows{j, std::min(j + count, tile.j_end), k});
  }
}

template <class At, class Body, class... Axes>
[[gnu::flatten, gnu::noinline]] void vector_loop(const Box& __restrict box, Rows rows,
                                                 const Body& __restrict body, Axes... axis) {
  const int end = box.end[0];
  for (int j = rows.j_begin; j < (At::dimensions == 1 ? rows.j_begin + 1 : rows.j_end); ++j) {
    const std::ptrdiff_t row = box.layout.offset(0, j, rows.k);
    SOTTO_INDEPENDENT_ITERATIONS
    for (int i = box.begin[0]; i < end; ++i) body(axis..., At{&box.layout, i, j, rows.k, row + i});
  }
}

template <class At, class Body>
void run_rows(const Box& box, Rows rows, const Body& body) {
  vector_loop<At>(box, rows, body);
}

template <class At, class Body>
void run_rows(const Box& box, Rows rows, const Components<Body>& term) {
  for_axes([&](auto axis) {
    if (term.axes.has(axis)) vector_loop<At>(box, rows, term.body, axis);
  });
}

template <class At, class Term>
void run_rows(const Box& box, Rows rows, const Near<Term>& near) {
  run_rows<Index<At::dimensions>>(box, rows, near.term);
}

template <class At, class Term>
void run_rows(const Box& box, Rows rows, const Optional<Term>& optional) {
  if (optional.present) run_rows<At>(box, rows, optional.term);
}

template <class Kinds, class... Terms>
void for_each(const char* label, const Box& box, const Terms&... terms) {
  if constexpr (Kinds::least < Kinds::most) {
    if (box.layout.dimensions > Kinds::least)
      return pattern::for_each<typename Kinds::Higher>(label, box, terms...);
  }
  using At = typename Kinds::Lowest;
  const auto run = [&](const Tile& tile, double* /*totals*/) {
    for_rows(box, tile, [&](Rows rows) { (run_rows<At>(box, rows, terms), ...); });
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

template <class At, int Sums, int N, class Body>
[[gnu::flatten, gnu::noinline]] void reduce_rows(const Box& __restrict box, int first, Rows rows,
                                                 const Body& __restrict body,
                                                 double (*__restrict totals)[columns]) {
  const int count = std::min(columns, box.end[0] - first);
  for (int j = rows.j_begin; j < (At::dimensions == 1 ? rows.j_begin + 1 : rows.j_end); ++j) {
    const std::ptrdiff_t row = box.layout.offset(first, j, rows.k);
    SOTTO_INDEPENDENT_ITERATIONS
    for (int column = 0; column < count; ++column) {
      const At at{&box.layout, first + column, j, rows.k, row + column};
      add_to_column<Sums, N>(totals, column, body(at), std::make_integer_sequence<int, N>{});
    }
  }
}

template <class Kinds, int Sums, int N, class Body>
Values<N> reduce(const char* label, const Box& box, const Body& body) {
  if constexpr (Kinds::least < Kinds::most) {
    if (box.layout.dimensions > Kinds::least)
      return pattern::reduce<typename Kinds::Higher, Sums, N>(label, box, body);
  }
  using At = typename Kinds::Lowest;
  static_assert(N <= most_reduced);
  const auto run = [&](const Tile& tile, double* result) {
    alignas(64) double totals[N][columns];
    const int used = std::min(columns, box.extent(0));
    for (int n = 0; n < N; ++n) std::fill_n(totals[n], used, n < Sums ? 0 : lowest);
    for_rows(box, tile, [&](Rows rows) {
      for (int first = box.begin[0]; first < box.end[0]; first += columns)
        reduce_rows<At, Sums, N>(box, first, rows, body, totals);
    });
    for (int n = 0; n < N; ++n) result[n] = fold_columns(totals[n], used, n < Sums);
  };
  const auto all = reduce_tiles(label, box, tile_kernel(run), Sums, N);
  Values<N> total{};
  std::copy_n(all.value, N, total.value);
  return total;
}

}  // namespace sotto::pattern
