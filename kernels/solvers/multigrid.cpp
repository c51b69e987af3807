#include "solvers/multigrid.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "mesh/loop.hpp"
#include "solvers/hierarchy.hpp"
#include "solvers/transfer.hpp"

namespace sotto {
namespace {

/// Where absorption brings Jacobi's radius below this, sweeps alone solve a level.
constexpr double easy_radius = 0.72;

constexpr const char* coarse_label = "multigrid: coarse levels";

void integrate_coefficients(const Level& level, double mean_volume) {
  const Stencil stencil = level.stencil;
  const double scale = 1 / mean_volume;
  for_each(
      "multigrid: integrate", level.box.grown(0, 1),
      SOTTO_LAMBDA(auto at) { stencil.absorption(at) *= scale * cell_volume(at); },
      components(SOTTO_LAMBDA(auto I, auto at) {
        if (I >= at.dimensions) return;
        stencil.conductance[I](at) *=
            scale * face_area(I, at) * at.metric(Metric::inverse_spacing, I);
      }));
}

double jacobi_radius(const Level& level) {
  const Stencil stencil = level.stencil;
  return reduce<0, 1>(
      "multigrid: radius", level.box, SOTTO_LAMBDA(auto at) {
        return values(1 - stencil.absorption(at) / stencil.diagonal(at));
      })[0];
}

/// The weights of four sweeps that together damp best what the next level cannot see, or, on the
/// last level, everything.
std::array<float, 4> chebyshev_weights(const Level& level, bool last) {
  const double rough = 1.0 / level.box.layout.dimensions;
  const double low = std::max(1 - level.radius, last ? 0.25 : rough);
  const double high = 1 + level.radius;
  constexpr std::array<double, 4> roots{0.92387953, -0.92387953, -0.38268343, 0.38268343};
  std::array<float, 4> weights{};
  for (int n = 0; n < 4; ++n) weights[n] = 2 / (high + low + (high - low) * roots[n]);
  return weights;
}

void sweep_from_zero(const Level& level, float weight) {
  const Stencil stencil = level.stencil;
  const FloatField source = level.source;
  const FloatField x = level.solution;
  for_each(
      level.finest ? "multigrid: first sweep" : coarse_label, level.box,
      SOTTO_LAMBDA(auto at) { x(at) = weight * source(at) / stencil.diagonal(at); });
  level.halo->fill(x);
}

void sweep(Level& level, float weight) {
  const Stencil stencil = level.stencil;
  const FloatField source = level.source;
  const FloatField x = level.solution;
  const FloatField better = level.spare;
  for_each(
      level.finest ? "multigrid: sweep" : coarse_label, level.box, SOTTO_LAMBDA(auto at) {
        better(at) = x(at) + weight * (source(at) - stencil.apply(x, at)) / stencil.diagonal(at);
      });
  std::swap(level.solution, level.spare);
  level.halo->fill(level.solution);
}

const FloatField& residual(const Level& level) {
  const Stencil stencil = level.stencil;
  const FloatField source = level.source;
  const FloatField x = level.solution;
  const FloatField left = level.spare;
  for_each(
      level.finest ? "multigrid: residual" : coarse_label, level.box,
      SOTTO_LAMBDA(auto at) { left(at) = source(at) - stencil.apply(x, at); });
  return level.spare;
}

}  // namespace

Multigrid::Multigrid(const Mesh& mesh, const Staggering& staggering, const WallRules& walls,
                     const FloatField& solution, const FloatField& spare, Memory& memory)
    : levels_(build_hierarchy(mesh, staggering, walls, memory)) {
  levels_.front().finest = true;
  levels_.front().solution = solution;
  levels_.front().spare = spare;
}

void Multigrid::clear_fields() const {
  for (const Level& level : levels_) {
    clear(level.stencil.absorption);
    for (const FloatField& field : level.stencil.conductance.components) clear(field);
    if (level.finest) continue;
    for (const FloatField& field : {level.source, level.solution, level.spare}) clear(field);
  }
}

void Multigrid::prepare(double mean_volume, bool zero_mean) {
  zero_mean_ = zero_mean;
  // The last level is one node, which stands for the constant.
  const std::size_t usable = levels_.size() - (zero_mean ? 1 : 0);
  integrate_coefficients(levels_.front(), mean_volume);
  for (levels_in_use_ = 0; levels_in_use_ < usable;) {
    Level& level = levels_[levels_in_use_];
    if (levels_in_use_++ > 0) coarsen_stencil(levels_[levels_in_use_ - 2], level);
    level.radius = &level == &levels_.back() ? 0 : jacobi_radius(level);
    if (level.radius < easy_radius) break;
  }
}

FloatField Multigrid::cycle(const FloatField& source) {
  const Region region("multigrid");
  levels_.front().source = source;
  if (levels_in_use_ == 0) {
    clear(levels_.front().solution);
  } else {
    cycle_from(0);
  }
  return levels_.front().solution;
}

void Multigrid::cycle_from(std::size_t depth) {
  Level& level = levels_[depth];
  const bool last = depth + 1 == levels_in_use_;
  const std::array<float, 4> weights = chebyshev_weights(level, last);
  sweep_from_zero(level, weights[0]);
  sweep(level, weights[1]);
  if (!last) {
    restrict_residual(level, residual(level), levels_[depth + 1]);
    cycle_from(depth + 1);
    prolong_and_add(levels_[depth + 1], level);
    level.halo->fill(level.solution);
  }
  sweep(level, weights[2]);
  sweep(level, weights[3]);
}

}  // namespace sotto
