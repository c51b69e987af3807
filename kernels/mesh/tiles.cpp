#include "mesh/tiles.hpp"

#include <algorithm>
#include <string>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace sotto {
namespace {

using Host = Kokkos::DefaultHostExecutionSpace;
#ifdef KOKKOS_ENABLE_SERIAL
using OneThread = Kokkos::Serial;
#else
using OneThread = Host;
#endif

/// With fewer points than this each, threads lose more to waking up than they gain.
constexpr std::int64_t points_per_thread = 2048;
constexpr int tile_rows = 32;
constexpr int tile_planes = 32;

/// The tails of a single-precision correction underflow, and denormals are a hundred times slower.
class FlushDenormals {
#ifdef __SSE2__
 public:
  FlushDenormals() { _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON); }
  ~FlushDenormals() { _mm_setcsr(saved_); }
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;

 private:
  unsigned saved_ = _mm_getcsr();
#endif
};

/// Splits a box into one share for each thread, and each share into tiles.
class Shares {
 public:
  explicit Shares(const Box& box) : box_(&box) {
    const std::int64_t worthwhile = std::max<std::int64_t>(box.size() / points_per_thread, 1);
    const int threads =
        worthwhile == 1 ? 1 : std::min<std::int64_t>(Host().concurrency(), worthwhile);
    along_z_ = std::clamp(box.extent(2) / 4, 1, threads);
    while (threads % along_z_ != 0) --along_z_;
    along_y_ = std::min(threads / along_z_, box.extent(1));
  }

  [[nodiscard]] int count() const { return along_y_ * along_z_; }

  template <class Visit>
  void for_tiles(int share, const Visit& visit) const {
    [[maybe_unused]] const FlushDenormals flush;
    const int y = share % along_y_;
    const int z = share / along_y_;
    const int j_end = cut(1, y + 1, along_y_);
    const int k_end = cut(2, z + 1, along_z_);
    const int rows = box_->extent(2) > 1 ? tile_rows : 2 * tile_rows;
    for (int k = cut(2, z, along_z_); k < k_end; k += tile_planes) {
      for (int j = cut(1, y, along_y_); j < j_end; j += rows) {
        visit(Tile{j, std::min(j + rows, j_end), k, std::min(k + tile_planes, k_end)});
      }
    }
  }

 private:
  [[nodiscard]] int cut(int axis, std::int64_t part, int parts) const {
    return box_->begin[axis] + static_cast<int>(box_->extent(axis) * part / parts);
  }

  const Box* box_;
  int along_y_;
  int along_z_;
};

struct Loop {
  Shares shares;
  TileKernel kernel;

  void operator()(int share) const {
    shares.for_tiles(share, [&](const Tile& tile) { kernel.run(kernel.closure, tile, nullptr); });
  }
};

struct Reduction : Gather<most_reduced> {
  Shares shares;
  TileKernel kernel;
  int count;

  void operator()(int share, value_type& total) const {
    // Compensated, so that the error of a conserved total does not grow with the grid.
    double lost[most_reduced] = {};
    shares.for_tiles(share, [&](const Tile& tile) {
      double part[most_reduced];
      kernel.run(kernel.closure, tile, part);
      for (int n = 0; n < sums; ++n) {
        const double term = part[n] - lost[n];
        const double sum = total.value[n] + term;
        lost[n] = (sum - total.value[n]) - term;
        total.value[n] = sum;
      }
      for (int n = sums; n < count; ++n) total.value[n] = larger(total.value[n], part[n]);
    });
  }
};

/// Kokkos wants a std::string; reusing one keeps launches off the heap.
const std::string& as_string(const char* label) {
  thread_local std::string text;
  return text.assign(label);
}

}  // namespace

double fold_columns(double* values, int count, bool sum) {
  while (count > 1) {
    const int pairs = count / 2;
    count -= pairs;
    for (int n = 0; n < pairs; ++n) {
      values[n] = sum ? values[n] + values[count + n] : larger(values[n], values[count + n]);
    }
  }
  return values[0];
}

void launch_tiles(const char* label, const Box& box, TileKernel kernel) {
  const Loop loop{Shares(box), kernel};
  if (loop.shares.count() == 1) {
    Kokkos::parallel_for(as_string(label), Kokkos::RangePolicy<OneThread>(0, 1), loop);
  } else {
    Kokkos::parallel_for(as_string(label), Kokkos::RangePolicy<Host>(0, loop.shares.count()), loop);
  }
}

Values<most_reduced> reduce_tiles(const char* label, const Box& box, TileKernel kernel, int sums,
                                  int count) {
  const Reduction reduction{{sums}, Shares(box), kernel, count};
  const int shares = reduction.shares.count();
  Values<most_reduced> total{};
  if (shares == 1) {
    Kokkos::parallel_reduce(as_string(label), Kokkos::RangePolicy<OneThread>(0, 1), reduction,
                            total);
  } else {
    Kokkos::parallel_reduce(as_string(label), Kokkos::RangePolicy<Host>(0, shares), reduction,
                            total);
  }
  return total;
}

}  // namespace sotto
