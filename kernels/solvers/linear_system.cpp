#include "solvers/linear_system.hpp"

#include <algorithm>
#include <utility>

#include "solvers/step_sums.hpp"

namespace sotto {
namespace {

/// Up to this spread of the coefficients, the modes do better than a multigrid cycle; and a Newton
/// iteration gains nothing from a closer solve.
constexpr double harmless_spread = 0.05;
/// The same for the first, at fourth order, where the cycle is of the wrong one.
constexpr double wide_spread = 0.2;
constexpr double rough_reduction = 0.01;

struct Extremes {
  double least, greatest;

  [[nodiscard]] double middle() const { return (least + greatest) / 2; }
  [[nodiscard]] double spread() const {
    return greatest == least ? 0 : (greatest - least) / std::abs(greatest + least);
  }
};

/// Returns the extremes that absorption and diffusivity had before.
std::array<Extremes, 2> integrate_coefficients(const Level& level, double mean_volume) {
  const Stencil stencil = level.stencil;
  const double scale = 1 / mean_volume;
  const auto [absorption, minus_absorption, diffusivity, minus_diffusivity] = reduce_near<0, 4>(
      "helmholtz: integrate", level.box.grown(0, 1), SOTTO_LAMBDA(auto at) {
        const double volume = scale * cell_volume(at);
        const double absorbed = stencil.absorption(at);
        stencil.absorption(at) = absorbed * volume;
        double greatest = lowest;
        double minus_least = lowest;
        for_axes([&](auto I) {
          if (I >= at.dimensions) return;
          // Faces that bound no node become zero, whatever was written there.
          const double shape = scale * face_area(I, at) * at.metric(Metric::inverse_spacing, I);
          const double given = stencil.conductance[I](at);
          stencil.conductance[I](at) = shape > 0 ? shape * given : 0;
          greatest = larger(greatest, shape > 0 ? given : greatest);
          minus_least = larger(minus_least, shape > 0 ? -given : minus_least);
        });
        return values(volume > 0 ? absorbed : lowest, volume > 0 ? -absorbed : lowest, greatest,
                      minus_least);
      });
  return {{{-minus_absorption, absorption}, {-minus_diffusivity, diffusivity}}};
}

/// The matrix of fourth order.
struct WideStencil {
  Stencil stencil;

  template <class At>
  SOTTO_INLINE float apply(const FloatField& x, At at) const {
    return stencil.absorption(at) * x(at) - sum_over_axes([&](auto I) {
             const auto flux = [&](auto link) {
               return stencil.conductance[I](link) * difference_down(I, x, link);
             };
             return if_resolved(I, at, difference_down(I, flux, up(I, at)));
           });
  }
};

}  // namespace

LinearSystem::LinearSystem(const SolverContext& context, const Staggering& staggering,
                           const WallRules& walls)
    : space_(&context.space), multigrid_(context, staggering, walls) {
  const Mesh& mesh = context.mesh;
  if (context.modes && Modes::serve(mesh)) modes_.emplace(mesh, staggering, walls, context.memory);
  if (mesh.wide()) wide_halo_.emplace(box(), mesh.neighbours(), context.memory, sizeof(float));
}

bool LinearSystem::by_modes() const {
  return modes_ && spread_ <= (wide_halo_ ? wide_spread : harmless_spread);
}

bool LinearSystem::is_diagonal(double reduction) const {
  return by_modes() && spread_ <= (reduction > rough_reduction ? harmless_spread : reduction);
}

void LinearSystem::prepare(double mean_volume, bool zero_mean) {
  const auto [absorption, diffusivity] = integrate_coefficients(finest(), mean_volume);
  uniform_ = {absorption.middle(), diffusivity.middle(), zero_mean};
  spread_ = std::max(absorption.spread(), diffusivity.spread());
  assembled_ = false;
  if (!by_modes()) multigrid_.prepare(zero_mean);
}

void LinearSystem::solve_by_modes() {
  ++space_->iterations;
  modes_->solve(box(), uniform_, space_->solution, finest().spare);
}

FloatField LinearSystem::precondition(const FloatField& residual) {
  if (!by_modes()) return multigrid_.cycle(residual);
  const Level& level = finest();
  algebra().scale(1, residual, level.solution);
  modes_->solve(box(), uniform_, level.solution, level.spare);
  if (!wide_halo_) level.halo->fill(level.solution);
  return level.solution;
}

StepSums LinearSystem::apply(const StepVectors& vectors) {
  const bool first = !std::exchange(assembled_, true);
  const Stencil& stencil = finest().stencil;
  if (!wide_halo_) {
    if (first && by_modes()) multigrid_.prepare_finest();
    return algebra().apply(finest(), vectors);
  }
  for (int axis = 0; axis < box().layout.dimensions && first; ++axis) {
    if (box().layout.far[axis] > 0) wide_halo_->fill(stencil.conductance[axis]);
  }
  wide_halo_->fill(vectors.direction);
  return apply_and_sum<Points<true>>("krylov: apply", box(), WideStencil{stencil}, vectors);
}

void LinearSystem::fill_ghosts(const FloatField& field) const {
  (wide_halo_ ? wide_halo_ : finest().halo)->fill(field);
}

}  // namespace sotto
