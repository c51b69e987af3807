#include "solvers/krylov.hpp"

#include <cmath>

#include "mesh/loop.hpp"
#include "solvers/blas.hpp"

namespace sotto {
namespace {

/// image = A direction, and in the same pass every product that an iteration needs.
std::array<double, 6> apply_and_measure(const Level& level, const FloatField& direction,
                                        const KrylovSpace& space) {
  const Stencil stencil = level.stencil;
  const FloatField image = space.image;
  const FloatField residual = space.residual;
  return reduce<6, 0>(
      "krylov: apply", level.box, SOTTO_LAMBDA(auto at) {
        const double q = image(at) = stencil.apply(direction, at);
        const double p = direction(at);
        const double r = residual(at);
        return values(p * q, p * r, q * q, q * r, r * r, cell_volume(at) * p);
      });
}

/// In double precision, whose range a product of small residuals needs.
double product(const Box& box, const FloatField& x, const FloatField& y) {
  return reduce_points<1, 0>(
      "krylov: dot", box, SOTTO_LAMBDA(auto at) { return values(1.0 * x(at) * y(at)); })[0];
}

}  // namespace

KrylovSpace::KrylovSpace(const Mesh& mesh, Krylov method, Memory& memory) {
  const auto field = [&] { return memory.field<float>("krylov vector", mesh.layout()); };
  for (FloatField* vector :
       {&source, &solution, &residual, &direction, &image, &multigrid[0], &multigrid[1]}) {
    *vector = field();
  }
  if (method == Krylov::bicgstab) {
    shadow = field();
    second_image = field();
  }
}

void KrylovSpace::clear_fields() const {
  for (const FloatField& vector :
       {solution, residual, direction, image, multigrid[0], multigrid[1], shadow, second_image}) {
    clear(vector);
  }
}

void remove_mean(const Multigrid& multigrid, const FloatField& residual) {
  if (!multigrid.zero_mean()) return;
  const Box& box = multigrid.finest().box;
  const auto [sum, volume] = reduce<2, 0>(
      "krylov: mean", box, SOTTO_LAMBDA(auto at) { return values(residual(at), cell_volume(at)); });
  const double mean = sum / volume;
  for_each(
      "krylov: remove mean", box,
      SOTTO_LAMBDA(auto at) { residual(at) -= mean * cell_volume(at); });
}

double conjugate_gradients(Multigrid& multigrid, KrylovSpace& space, double reduction) {
  const Level& level = multigrid.finest();
  double goal = 0;
  double curvature = 0;
  double integral = 0;
  for (int iteration = 0; iteration < most_krylov_iterations; ++iteration) {
    ++space.iterations;
    FloatField direction = multigrid.cycle(space.residual);
    if (iteration > 0) {
      const double overlap = product(level.box, direction, space.image);
      blas::combine(1, direction, -overlap / curvature, space.direction);
      direction = space.direction;
    }
    const auto [pq, pr, qq, qr, rr, direction_integral] =
        apply_and_measure(level, direction, space);
    curvature = pq;
    const double step = pq == 0 ? 0 : pr / pq;
    integral += step * direction_integral;
    if (iteration == 0) {
      space.first_norm = std::sqrt(rr);
      goal = square(reduction) * rr;
      blas::scale(step, direction, space.solution);
    } else {
      blas::combine(step, direction, 1, space.solution);
    }

    // Mostly one cycle is enough, and the new residual is never formed.
    const bool more = pq > 0 && rr - 2 * step * qr + square(step) * qq > goal;
    if (!more) break;
    blas::combine(-step, space.image, 1, space.residual);
    remove_mean(multigrid, space.residual);
    if (iteration == 0) blas::scale(1, direction, space.direction);
  }
  return integral;
}

}  // namespace sotto
