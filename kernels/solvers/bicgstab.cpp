#include "solvers/bicgstab.hpp"

#include <KokkosSparse_CrsMatrix.hpp>
#include <KokkosSparse_spmv.hpp>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "mesh/loop.hpp"
#include "solvers/blas.hpp"

namespace sotto {
namespace {

using Matrix = KokkosSparse::CrsMatrix<float, int, Kokkos::Device<Device, Device::memory_space>,
                                       Kokkos::MemoryUnmanaged, std::size_t>;

/// The largest magnitude.
double peak(const Box& box, const FloatField& x) {
  return reduce_points<0, 1>(
      "bicgstab: peak", box, SOTTO_LAMBDA(auto at) { return values(math::fabs(x(at))); })[0];
}

double integral(const Box& box, const FloatField& x) {
  return reduce<1, 0>(
      "bicgstab: integral", box,
      SOTTO_LAMBDA(auto at) { return values(cell_volume(at) * x(at)); })[0];
}

}  // namespace

Bicgstab::Bicgstab(const Level& level, Memory& memory) {
  const Box& box = level.box;
  if (box.layout.size > std::numeric_limits<int>::max()) {
    throw std::length_error(
        "BiCGSTAB's matrix holds at most 2^31 rows a rank; use krylov = \"cg\"");
  }
  std::vector<std::size_t> starts(box.layout.size + 1);
  for (int k = 0; k < box.end[2]; ++k) {
    for (int j = 0; j < box.end[1]; ++j) {
      std::fill_n(&starts[box.layout.offset(0, j, k) + 1], box.end[0],
                  1 + 2 * box.layout.dimensions);
    }
  }
  for (std::size_t row = 1; row < starts.size(); ++row) starts[row] += starts[row - 1];
  row_starts_ = memory.copy_of("matrix rows", starts);
  columns_ = memory.reserve<int>("matrix columns", starts.back());
  entries_ = memory.reserve<float>("matrix entries", starts.back());
}

void Bicgstab::assemble(const Level& level) const {
  const Stencil stencil = level.stencil;
  const Span<std::size_t> starts = row_starts_;
  const Span<int> columns = columns_;
  const Span<float> entries = entries_;
  for_each(
      "bicgstab: assemble", level.box, SOTTO_LAMBDA(auto at) {
        std::size_t entry = starts(at.offset);
        const auto add = [&](auto point, float value) {
          columns(entry) = static_cast<int>(point.offset);
          entries(entry++) = value;
        };
        add(at, stencil.diagonal(at));
        for (int axis = 0; axis < at.dimensions; ++axis) {
          add(at.moved(axis, -1), -stencil.conductance[axis](at));
          add(at.moved(axis, 1), -stencil.conductance[axis](at.moved(axis, 1)));
        }
      });
}

void Bicgstab::multiply(const FloatField& x, const FloatField& product) const {
  const int rows = static_cast<int>(x.values.size());
  const DeviceAccess access;
  const Matrix matrix("helmholtz", rows, rows, entries_.size(), entries_, row_starts_, columns_);
  KokkosSparse::spmv("N", 1.0F, matrix, x.values, 0.0F, product.values);
}

double Bicgstab::solve(Multigrid& multigrid, KrylovSpace& space, double reduction) const {
  const Box& box = multigrid.finest().box;
  const FloatField& r = space.residual;
  const FloatField& p = space.direction;
  const FloatField& v = space.image;
  const FloatField& t = space.second_image;
  clear(space.solution);
  const double size = space.first_norm = peak(box, r);
  if (size == 0) return 0;

  // Products of tiny residuals would underflow in single precision.
  blas::scale(1 / size, r, r);
  blas::scale(1, r, space.shadow);
  blas::scale(1, r, p);
  double overlap = blas::dot(box, r, r);
  const double goal = square(reduction) * overlap;
  const auto advance = [&](double step, const FloatField& along, const FloatField& image) {
    blas::combine(step * size, along, 1, space.solution);
    blas::combine(-step, image, 1, r);
    remove_mean(multigrid, r);
    return blas::dot(box, r, r) > goal;
  };

  for (int iteration = 0; iteration < most_krylov_iterations / 2; ++iteration) {
    ++space.iterations;
    const FloatField y = multigrid.cycle(p);
    multiply(y, v);
    const double alpha = overlap / blas::dot(box, space.shadow, v);
    if (!std::isfinite(alpha) || !advance(alpha, y, v)) break;

    const FloatField z = multigrid.cycle(r);
    multiply(z, t);
    const double omega = blas::dot(box, t, r) / blas::dot(box, t, t);
    if (!std::isnormal(omega) || !advance(omega, z, t)) break;

    const double previous = overlap;
    overlap = blas::dot(box, space.shadow, r);
    if (overlap == 0) break;
    blas::combine(-omega, v, 1, p);
    blas::combine(1, r, overlap / previous * alpha / omega, p);
  }
  return integral(box, space.solution);
}

}  // namespace sotto
