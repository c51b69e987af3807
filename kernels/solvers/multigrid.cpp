#include "solvers/multigrid.hpp"

#include <algorithm>

#include "solvers/hierarchy.hpp"
#include "solvers/transfer.hpp"

namespace sotto {
namespace {

double jacobi_radius(const Level& level) {
  const CoupledShare share{level.stencil};
  return reduce_near<0, 1>(
      "multigrid: radius", level.box, SOTTO_LAMBDA(auto at) { return values(share(at)); })[0];
}

std::size_t count_fine(const std::vector<Level>& levels) {
  const auto fine = [](const Level& level) {
    return level.box.team != nullptr || level.box.size() > few_nodes;
  };
  std::size_t count = 1;
  while (count < levels.size() && fine(levels[count])) ++count;
  return count;
}

}  // namespace

Multigrid::Multigrid(const SolverContext& context, const Staggering& staggering,
                     const WallRules& walls)
    : levels_(build_hierarchy(context.mesh, staggering, walls, context.memory)),
      fine_levels_(count_fine(levels_)),
      box_(finest().box) {
  std::copy_n(context.mesh.layout().far, 3, box_.layout.far);
  levels_.front().solution = context.space.multigrid[0];
  levels_.front().spare = context.space.multigrid[1];
  KrylovSpace& space = context.space;
  const bool scalar = staggering == in_cells || staggering == at_corners;
  std::deque<Graph>& graphs = staggering == in_cells ? space.cell_graphs : space.corner_graphs;
  algebra_ = context.kernels == Kernels::kokkos_kernels && scalar
                 ? library_algebra(levels_, fine_levels_, space, graphs, context.memory)
                 : fused_algebra(box_);
  if (fine_levels_ < levels_.size()) coarsest_.emplace(levels_, fine_levels_, context.memory);
}

void Multigrid::clear_fields() const {
  for (const Level& level : levels_) {
    clear(level.stencil.absorption);
    for (const FloatField& field : level.stencil.conductance.components) clear(field);
    if (level.depth == 0) continue;
    for (const FloatField& field : {level.source, level.solution, level.spare}) clear(field);
  }
}

void Multigrid::prepare(bool zero_mean) {
  // The last level is one node, which stands for the constant.
  const std::size_t usable = levels_.size() - (zero_mean ? 1 : 0);
  prepare_finest();
  for (levels_in_use_ = 0; levels_in_use_ < usable;) {
    Level& level = levels_[levels_in_use_++];
    if (level.depth > 0) coarsen_stencil(levels_[level.depth - 1], level);
    if (level.depth == fine_levels_) return coarsest_->prepare(zero_mean);
    if (level.depth > 0) algebra_->prepare(level);
    level.radius = &level == &levels_.back() ? 0 : jacobi_radius(level);
    if (level.radius < easy_radius) return;
  }
}

FloatField Multigrid::cycle(const FloatField& source) {
  const Region region("multigrid");
  levels_.front().source = source;
  if (levels_in_use_ == 0) {
    clear(finest().solution);
  } else {
    cycle_from(0);
  }
  return finest().solution;
}

void Multigrid::cycle_from(std::size_t depth) const {
  if (depth == fine_levels_) return coarsest_->cycle();
  const Level& level = levels_[depth];
  const bool last = depth + 1 == levels_in_use_;
  const auto weight = [&](int sweep) {
    return chebyshev_weight(sweep, level.radius, level.box.layout.dimensions, last);
  };
  algebra_->relax(level, weight(0), weight(1), true);
  if (!last) {
    restrict_residual(level, levels_[depth + 1]);
    cycle_from(depth + 1);
    prolong_and_add(levels_[depth + 1], level);
  }
  algebra_->relax(level, weight(2), weight(3), false);
}

}  // namespace sotto
