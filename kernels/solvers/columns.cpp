#include "solvers/columns.hpp"

#include <KokkosBatched_LU_Decl.hpp>
#include <KokkosBatched_LU_Serial_Impl.hpp>
#include <KokkosBatched_Trsv_Decl.hpp>
#include <KokkosBatched_Trsv_Serial_Impl.hpp>
#include <algorithm>
#include <cmath>

#include "mesh/loop.hpp"

namespace sotto {
namespace {

/// Columns that one pass over memory takes.
constexpr int batch = 6;
constexpr std::ptrdiff_t row_length = 128;

struct Batch {
  std::ptrdiff_t start[batch];
  double factor[batch];
};

/// A batch that runs past the last column repeats it, which costs no memory traffic.
Batch batch_from(int first, int count, std::ptrdiff_t height) {
  Batch columns{};
  for (int n = 0; n < batch; ++n) columns.start[n] = std::min(first + n, count - 1) * height;
  return columns;
}

}  // namespace

Columns::Columns(const Mesh& mesh, int fields, int count, Memory& memory)
    : mesh_(&mesh),
      // An odd number of rows keeps the columns off each other's cache sets.
      height_(((fields * mesh.layout().size / row_length + 1) | 1) * row_length),
      values_(memory.reserve<float>("past changes", height_ * count)),
      cleared_(count) {}

FloatField Columns::entry(int column, int field) {
  float* const start = values_.data() + column * height_;
  if (!cleared_[column]) clear(FloatField{Span<float>(start, height_)});
  cleared_[column] = true;
  return {Span<float>(start + field * mesh_->layout().size, mesh_->layout().size)};
}

void Columns::dot(int column, std::vector<double>& products) const {
  Box rows{{}, {0, 0, 0}, {row_length, static_cast<int>(height_ / row_length), 1}};
  rows.layout.stride_y = row_length;
  const Span<float> all = values_;
  const std::ptrdiff_t probe = column * height_;
  const int count = static_cast<int>(products.size());
  for (int first = 0; first < count; first += batch) {
    const Batch columns = batch_from(first, count, height_);
    const auto sums = reduce_points<batch, 0>(
        "columns: dot", rows, SOTTO_LAMBDA(auto at) {
          Values<batch> terms{};
          const double value = all(probe + at.offset);
          for (int n = 0; n < batch; ++n)
            terms.value[n] = value * all(columns.start[n] + at.offset);
          return terms;
        });
    std::copy_n(sums.begin(), std::min(batch, count - first), &products[first]);
  }
  mesh_->team().combine(products.data(), count, 0);
}

void Columns::add_to(const Unknown& target, int field, const std::vector<double>& factors,
                     const Multiple& also) const {
  const int count = static_cast<int>(factors.size());
  const std::ptrdiff_t skip = field * mesh_->layout().size;
  const Span<float> all(values_.data() + skip, values_.size() - skip);
  const Field x = target.field;
  for (int first = 0; first < std::max(count, 1); first += batch) {
    Batch columns = batch_from(first, count, height_);
    std::copy_n(factors.data() + first, std::min(batch, count - first), columns.factor);
    for_each_point("columns: add", mesh_->owned(target.staggering),
                   when(
                       count > 0,
                       SOTTO_LAMBDA(auto at) {
                         double sum = 0;
                         for (int n = 0; n < batch; ++n)
                           sum += columns.factor[n] * all(columns.start[n] + at.offset);
                         x(at) += sum;
                       }),
                   when(
                       first == 0 && also.field.exists(),
                       SOTTO_LAMBDA(auto at) { x(at) += also.factor * also.field(at); }));
  }
}

LeastSquares::LeastSquares(int columns)
    : columns_(columns), gram_(square(columns)), factors_(square(columns)), norms_(columns) {}

void LeastSquares::set_column(int column, const std::vector<double>& products) {
  for (std::size_t n = 0; n < products.size(); ++n) {
    gram_[n * columns_ + column] = gram_[std::size_t{1} * column * columns_ + n] = products[n];
  }
}

void solve_small(double* entries, double* values, int count) {
  namespace batched = KokkosBatched;
  using Host = Kokkos::HostSpace;
  const Kokkos::View<double**, Kokkos::LayoutRight, Host, Kokkos::MemoryUnmanaged> matrix(
      entries, count, count);
  const Kokkos::View<double*, Host, Kokkos::MemoryUnmanaged> vector(values, count);
  batched::SerialLU<batched::Algo::LU::Unblocked>::invoke(matrix);
  batched::SerialTrsv<batched::Uplo::Lower, batched::Trans::NoTranspose, batched::Diag::Unit,
                      batched::Algo::Trsv::Unblocked>::invoke(1.0, matrix, vector);
  batched::SerialTrsv<batched::Uplo::Upper, batched::Trans::NoTranspose, batched::Diag::NonUnit,
                      batched::Algo::Trsv::Unblocked>::invoke(1.0, matrix, vector);
}

void LeastSquares::solve(std::vector<double>& products, int left_out) {
  // About the square of single precision: differences below that are rounding.
  constexpr double damping = 3e-14;
  const int count = static_cast<int>(products.size());
  for (int n = 0; n < count; ++n) {
    const double norm = std::sqrt(std::max(gram_[n * columns_ + n], 0.0));
    norms_[n] = n == left_out || norm == 0 ? 0 : 1 / norm;
    products[n] *= norms_[n];
  }
  for (int n = 0; n < count; ++n) {
    for (int m = 0; m < count; ++m) {
      factors_[n * count + m] =
          n == m ? 1 + damping : gram_[n * columns_ + m] * norms_[n] * norms_[m];
    }
  }
  solve_small(factors_.data(), products.data(), count);
  for (int n = 0; n < count; ++n) products[n] *= norms_[n];
  if (!std::all_of(products.begin(), products.end(), [](double x) { return std::isfinite(x); })) {
    std::fill(products.begin(), products.end(), 0.0);
  }
}

}  // namespace sotto
