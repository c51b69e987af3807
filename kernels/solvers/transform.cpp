#include "solvers/transform.hpp"

#include <cstring>

#include "mesh/loop.hpp"

namespace sotto {

#ifdef SOTTO_FLAT_LOOPS

int Transform::worthwhile_points() { return 640; }

void Transform::apply(const Box& box, const FloatField& from, const FloatField& to) const {
  const Transform matrix = *this;
  const std::ptrdiff_t stride = box.layout.stride(axis);
  for_each_point(
      "modes: transform", box, SOTTO_LAMBDA(auto at) {
        const int target = at.along(matrix.axis);
        const int first = target / matrix.block * matrix.block;
        float sum = 0;
        for (int n = first; n < first + matrix.block; ++n) {
          sum += matrix.entries(n * matrix.pitch + target - first) *
                 from.values(at.offset + (n - target) * stride);
        }
        to(at) = sum;
      });
}

#else

namespace {

// KokkosBlas::gemm needs a vendor's library to be quick on a CPU. So a block of the product is kept
// in vector registers here: two for each of its rows.
#if defined(__AVX512F__)
constexpr int lanes = 16;
#elif defined(__AVX__)
constexpr int lanes = 8;
#else
constexpr int lanes = 4;
#endif
constexpr int block_rows = lanes == 16 ? 8 : 4;
constexpr int block_columns = 2 * lanes;

using Pack [[gnu::vector_size(lanes * sizeof(float))]] = float;

/// A matrix whose rows lie `step` apart.
template <class T>
struct Strided {
  T* first;
  std::ptrdiff_t step;
};
using Factor = Strided<const float>;

struct Sizes {
  int rows, columns, depth;
};

/// Up to one block of `product = left right`, where `left` may be stored `Transposed`.
template <bool Transposed>
void multiply_block(Factor left, Factor right, Sizes sizes, Strided<float> product) {
  std::ptrdiff_t row[block_rows];
  for (int r = 0; r < block_rows; ++r)
    row[r] = Transposed ? r : std::min(r, sizes.rows - 1) * left.step;
  Pack sums[block_rows][2] = {};
  for (int n = 0; n < sizes.depth; ++n) {
    Pack low;
    Pack high;
    std::memcpy(&low, right.first + n * right.step, sizeof low);
    std::memcpy(&high, right.first + n * right.step + lanes, sizeof high);
    const float* const column = left.first + (Transposed ? n * left.step : n);
    for (int r = 0; r < block_rows; ++r) {
      sums[r][0] += column[row[r]] * low;
      sums[r][1] += column[row[r]] * high;
    }
  }
  for (int r = 0; r < block_rows; ++r) {
    for (int half = 0; half < 2 && r < sizes.rows; ++half) {
      float* const target = product.first + r * product.step + half * lanes;
      const int wanted = sizes.columns - half * lanes;
      const Pack sum = sums[r][half];
      if (wanted >= lanes) {
        std::memcpy(target, &sum, sizeof sum);
      } else {
        for (int n = 0; n < lanes; ++n) {
          if (n < wanted) target[n] = sum[n];
        }
      }
    }
  }
}

template <bool Transposed>
void multiply(Factor left, Factor right, Sizes sizes, Strided<float> product) {
  for (int c = 0; c < sizes.columns; c += block_columns) {
    for (int r = 0; r < sizes.rows; r += block_rows) {
      multiply_block<Transposed>({left.first + (Transposed ? r : r * left.step), left.step},
                                 {right.first + c, right.step},
                                 {sizes.rows - r, sizes.columns - c, sizes.depth},
                                 {product.first + r * product.step + c, product.step});
    }
  }
}

}  // namespace

int Transform::worthwhile_points() { return 40 * lanes; }

void Transform::apply(const Box& box, const FloatField& from, const FloatField& to) const {
  const Layout& layout = box.layout;
  // Of the plane or slab that begins at `origin`, the rows from `begin` up to `end`.
  const auto transform = [&](std::ptrdiff_t origin, int begin, int end) {
    const std::ptrdiff_t step = layout.stride(std::max(axis, 1));
    const float* const in = from.values.data() + origin;
    float* const out = to.values.data() + origin;
    for (int first = 0; first < box.end[axis]; first += block) {
      const float* const matrix = entries.data() + std::ptrdiff_t{first} * pitch;
      if (axis == 0) {
        multiply<false>({in + begin * step + first, step}, {matrix, pitch},
                        {end - begin, block, block}, {out + begin * step + first, step});
      } else {
        const int low = std::max(begin, first);
        multiply<true>({matrix + (low - first), pitch}, {in + first * step, step},
                       {std::min(end, first + block) - low, box.end[0], block},
                       {out + low * step, step});
      }
    }
  };
  // Threads share out whole planes or slabs, each of which fits in a cache; or the only one's rows.
  const bool flat = layout.dimensions == 2;
  const int outer = flat || axis == 2 ? 1 : 2;
  const Box items{
      {}, {0, 0, 0}, {static_cast<int>(box.size() / box.end[outer]), box.end[outer], 1}};
  const auto run = [&](const Tile& tile, double* /*totals*/) {
    if (flat) return transform(layout.origin, tile.j_begin, tile.j_end);
    for (int n = tile.j_begin; n < tile.j_end; ++n)
      transform(layout.origin + n * layout.stride(outer), 0, box.end[3 - outer]);
  };
  launch_tiles("modes: transform", items, tile_kernel(run));
}

#endif

}  // namespace sotto
