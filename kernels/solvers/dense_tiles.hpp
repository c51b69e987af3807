#pragma once

// Arithmetic on the tiles of a front, each stored row by row. Their size is known to the compiler,
// which keeps a whole tile in vector registers.

#include <KokkosBatched_LU_Decl.hpp>
#include <KokkosBatched_LU_Serial_Impl.hpp>
#include <KokkosBatched_Trsm_Decl.hpp>
#include <KokkosBatched_Trsm_Serial_Impl.hpp>

#include "solvers/dissection.hpp"

namespace sotto {

/// sum -= the sum of left[n] right[n], over `count` tiles in a row of each.
KOKKOS_INLINE_FUNCTION void subtract_products(const double* left, const double* right, int count,
                                              double* sum) {
  double total[tile_size][tile_size];
  SOTTO_UNROLLED_LOOP
  for (int i = 0; i < tile_size; ++i) {
    for (int j = 0; j < tile_size; ++j) total[i][j] = sum[i * tile_size + j];
  }
  for (int n = 0; n < count; ++n, left += tile_area, right += tile_area) {
    for (int k = 0; k < tile_size; ++k) {
      SOTTO_UNROLLED_LOOP
      for (int i = 0; i < tile_size; ++i) {
        SOTTO_VECTOR_LOOP
        for (int j = 0; j < tile_size; ++j)
          total[i][j] -= left[i * tile_size + k] * right[k * tile_size + j];
      }
    }
  }
  SOTTO_UNROLLED_LOOP
  for (int i = 0; i < tile_size; ++i) {
    // Products of smaller numbers would be denormal, on which a CPU is a hundred times slower.
    SOTTO_VECTOR_LOOP
    for (int j = 0; j < tile_size; ++j)
      sum[i * tile_size + j] = math::fabs(total[i][j]) < 1e-150 ? 0 : total[i][j];
  }
}

/// tile = tile factor
SOTTO_INLINE void multiply_by(const double* factor, double* tile) {
  double negative[tile_area];
  for (int n = 0; n < tile_area; ++n) {
    negative[n] = -tile[n];
    tile[n] = 0;
  }
  subtract_products(negative, factor, 1, tile);
}

KOKKOS_INLINE_FUNCTION void invert(double* tile) {
  namespace batched = KokkosBatched;
  using Square = Kokkos::View<double[tile_size][tile_size], Kokkos::LayoutRight,
                              Kokkos::AnonymousSpace, Kokkos::MemoryUnmanaged>;
  double copy[tile_area];
  for (int n = 0; n < tile_area; ++n) {
    copy[n] = tile[n];
    tile[n] = n % (tile_size + 1) == 0 ? 1 : 0;
  }
  const Square factors(&copy[0]);
  const Square inverse(tile);
  batched::SerialLU<batched::Algo::LU::Unblocked>::invoke(factors);
  batched::SerialTrsm<batched::Side::Left, batched::Uplo::Lower, batched::Trans::NoTranspose,
                      batched::Diag::Unit, batched::Algo::Trsm::Unblocked>::invoke(1.0, factors,
                                                                                   inverse);
  batched::SerialTrsm<batched::Side::Left, batched::Uplo::Upper, batched::Trans::NoTranspose,
                      batched::Diag::NonUnit, batched::Algo::Trsm::Unblocked>::invoke(1.0, factors,
                                                                                      inverse);
}

/// sum -= the sum of `tile(n)` times the nth part of `vector`, for n from `begin` up to `end`.
template <class Tile>
SOTTO_INLINE void subtract_images(const Tile& tile, const double* vector, int begin, int end,
                                  double* sum) {
  double total[tile_size][tile_size] = {};
  for (std::ptrdiff_t n = begin; n < end; ++n) {
    const double* entries = tile(n);
    SOTTO_UNROLLED_LOOP
    for (int i = 0; i < tile_size; ++i) {
      SOTTO_VECTOR_LOOP
      for (int j = 0; j < tile_size; ++j)
        total[i][j] += entries[i * tile_size + j] * vector[n * tile_size + j];
    }
  }
  SOTTO_UNROLLED_LOOP
  for (int i = 0; i < tile_size; ++i) {
    for (int j = 0; j < tile_size; ++j) sum[i] -= total[i][j];
  }
}

}  // namespace sotto
