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

void Transform::apply_pair(const Box& box, const Transform& first, const Transform& second,
                           const FloatField& from, const FloatField& spare, const FloatField& to) {
  first.apply(box, from, spare);
  second.apply(box, spare, to);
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
      float* const target = product.first + r * product.step + std::ptrdiff_t{half} * lanes;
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

/// Of the plane or slab that begins at `origin`, the rows from `begin` up to `end`.
void transform_rows(const Transform& transform, const Box& box, const FloatField& from,
                    const FloatField& to, std::ptrdiff_t origin, int begin, int end) {
  const auto& [axis, block, pitch, entries] = transform;
  const std::ptrdiff_t step = box.layout.stride(std::max(axis, 1));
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
}

/// Threads share out the layers across an axis, as `visit(begin, end)`.
template <class Visit>
void share_layers(const Box& box, int axis, const Visit& visit) {
  const Box layers{{}, {0, 0, 0}, {static_cast<int>(box.size() / box.end[axis]), box.end[axis], 1}};
  const auto run = [&](const Tile& tile, double* /*totals*/) { visit(tile.j_begin, tile.j_end); };
  launch_tiles("modes: transform", layers, tile_kernel(run));
}

}  // namespace

int Transform::worthwhile_points() { return 40 * lanes; }

void Transform::apply(const Box& box, const FloatField& from, const FloatField& to) const {
  const Layout& layout = box.layout;
  if (axis < 2) {
    return share_layers(box, 1, [&](int begin, int end) {
      for (int k = 0; k < box.end[2]; ++k)
        transform_rows(*this, box, from, to, layout.offset(0, 0, k), begin, end);
    });
  }
  share_layers(box, 1, [&](int begin, int end) {
    for (int j = begin; j < end; ++j)
      transform_rows(*this, box, from, to, layout.offset(0, j, 0), 0, box.end[2]);
  });
}

void Transform::apply_pair(const Box& box, const Transform& first, const Transform& second,
                           const FloatField& from, const FloatField& spare, const FloatField& to) {
  if (box.layout.dimensions == 2) {
    first.apply(box, from, spare);
    return second.apply(box, spare, to);
  }
  share_layers(box, 2, [&](int begin, int end) {
    for (int k = begin; k < end; ++k) {
      const std::ptrdiff_t origin = box.layout.offset(0, 0, k);
      transform_rows(first, box, from, spare, origin, 0, box.end[1]);
      transform_rows(second, box, spare, to, origin, 0, box.end[1]);
    }
  });
}

#endif

}  // namespace sotto
