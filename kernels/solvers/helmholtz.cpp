#include "solvers/helmholtz.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/loop.hpp"
#include "solvers/blas.hpp"

namespace sotto {
namespace {

/// Within this factor of 1, a residual leaves single precision room for the solution's digits.
constexpr double safe_norm = 1e20;

/// Scaling by it changes no digit.
double power_of_two_near(double size) {
  return std::ldexp(1.0, std::clamp(std::ilogb(size), -1000, 1000));
}

void load(const Box& box, const FloatField& source, double mean, double scale,
          const FloatField& residual) {
  for_each(
      "helmholtz: load", box,
      SOTTO_LAMBDA(auto at) { residual(at) = scale * cell_volume(at) * (source(at) - mean); });
}

}  // namespace

Helmholtz::Helmholtz(const SolverContext& context, const Staggering& staggering,
                     const WallRules& walls)
    : mesh_(&context.mesh),
      space_(&context.space),
      multigrid_(context.mesh, staggering, walls, space_->multigrid[0], space_->multigrid[1],
                 context.memory) {
  const Level& finest = multigrid_.finest();
  if (context.method == Krylov::bicgstab) bicgstab_.emplace(finest, context.memory);
  equation_ = {finest.stencil.absorption, finest.stencil.conductance, space_->source,
               space_->solution, mesh_->volume()};
  for (int axis = 0; axis < 3; ++axis) equation_.mean_volume /= mesh_->line(axis).cells();
}

const Elliptic& Helmholtz::equation() {
  // Not before now: diffusion that never turns stiff should cost no memory.
  if (!cleared_) multigrid_.clear_fields();
  cleared_ = true;
  return equation_;
}

void Helmholtz::prepare(bool zero_mean) {
  const Region region("prepare helmholtz");
  multigrid_.prepare(equation_.mean_volume, zero_mean);
  if (bicgstab_) bicgstab_->assemble(multigrid_.finest());
}

double Helmholtz::solve(double mean, double reduction) {
  const Region region("helmholtz");
  claim_space();
  const Box& box = multigrid_.finest().box;
  const FloatField source = space_->source;
  // To measure the source beforehand would cost every solve a reduction, and few need it.
  load(box, source, mean, 1 / equation_.mean_volume, space_->residual);
  const double integral = iterate(reduction);
  if (space_->first_norm > 1 / safe_norm && space_->first_norm < safe_norm) {
    return integral / mesh_->volume();
  }

  const auto [size] = reduce_points<0, 1>(
      "helmholtz: size", box,
      SOTTO_LAMBDA(auto at) { return values(math::fabs(source(at) - mean)); });
  if (!(size > 0)) return integral / mesh_->volume();
  const double unit = power_of_two_near(size);
  load(box, source, mean, 1 / (unit * equation_.mean_volume), space_->residual);
  const double scaled_integral = iterate(reduction);
  blas::scale(unit, space_->solution, space_->solution);
  return unit * scaled_integral / mesh_->volume();
}

void Helmholtz::filter(const Field& field, double reduction) {
  const Region region("implicit diffusion");
  claim_space();
  const Box& box = multigrid_.finest().box;
  const Elliptic equation = equation_;
  const FloatField residual = space_->residual;
  const auto [size] = reduce_points<0, 1>(
      "helmholtz: size", box,
      SOTTO_LAMBDA(auto at) { return values(math::fabs(equation.absorption(at) * field(at))); });
  if (!(size > 0)) return;
  const double unit = power_of_two_near(size);
  const double scale = 1 / unit;
  for_each_point(
      "helmholtz: load update", box,
      SOTTO_LAMBDA(auto at) { residual(at) = equation.absorption(at) * (scale * field(at)); });
  iterate(reduction);
  for_each_point(
      "helmholtz: store update", box,
      SOTTO_LAMBDA(auto at) { field(at) = unit * equation.solution(at); });
}

/// A point on a wall is one equation's unknown and another's ghost, which must be zero.
void Helmholtz::claim_space() {
  if (space_->last_user != this && mesh_->has_walls()) space_->clear_fields();
  space_->last_user = this;
}

double Helmholtz::iterate(double reduction) {
  return bicgstab_ ? bicgstab_->solve(multigrid_, *space_, reduction)
                   : conjugate_gradients(multigrid_, *space_, reduction);
}

}  // namespace sotto
