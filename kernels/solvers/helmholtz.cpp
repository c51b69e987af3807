#include "solvers/helmholtz.hpp"

#include "mesh/loop.hpp"

namespace sotto {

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
  const FloatField source = space_->source;
  const FloatField residual = space_->residual;
  const double scale = 1 / equation_.mean_volume;
  for_each(
      "helmholtz: load", multigrid_.finest().box,
      SOTTO_LAMBDA(auto at) { residual(at) = scale * cell_volume(at) * (source(at) - mean); });
  return iterate(reduction) / mesh_->volume();
}

void Helmholtz::filter(const Field& field, double reduction) {
  const Region region("implicit diffusion");
  claim_space();
  const Box& box = multigrid_.finest().box;
  const Elliptic equation = equation_;
  const FloatField residual = space_->residual;
  const auto [size] = reduce_points<1, 0>(
      "helmholtz: load update", box, SOTTO_LAMBDA(auto at) {
        residual(at) = equation.absorption(at) * field(at);
        return values(math::fabs(field(at)));
      });
  if (size == 0) return;
  iterate(reduction);
  for_each_point(
      "helmholtz: store update", box, SOTTO_LAMBDA(auto at) { field(at) = equation.solution(at); });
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
