#pragma once

#include "mesh/terms.hpp"

namespace sotto {

/// Rows of a box, few enough that a stencil finds its neighbours still in cache.
struct Tile {
  int j_begin, j_end, k_begin, k_end;
};

inline constexpr int most_reduced = 16;

/// A kernel behind a function pointer: Kokkos's launch code is then compiled once, not per kernel.
/// A reduction leaves the tile's totals in `totals`.
struct TileKernel {
  void (*run)(const void* closure, const Tile& tile, double* totals);
  const void* closure;
};

template <class Function>
TileKernel tile_kernel(const Function& function) {
  return {[](const void* closure, const Tile& tile, double* totals) {
            (*static_cast<const Function*>(closure))(tile, totals);
          },
          &function};
}

/// The sum or else the maximum of `count` values, which it overwrites.
double fold_columns(double* values, int count, bool sum);

void launch_tiles(const char* label, const Box& box, TileKernel kernel);
Values<most_reduced> reduce_tiles(const char* label, const Box& box, TileKernel kernel, int sums,
                                  int count);

}  // namespace sotto
