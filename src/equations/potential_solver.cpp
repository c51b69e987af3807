#include "equations/potential_solver.hpp"

#include <algorithm>
#include <cmath>

#include "operators/arithmetic.hpp"
#include "physics/induction.hpp"
#include "physics/potential.hpp"
#include "physics/start.hpp"
#include "setup/projection.hpp"

namespace sotto {

PotentialSolver::PotentialSolver(Model& model)
    : model_(&model),
      poisson_(model.solvers(), in_cells, model.surroundings.walls().scalar),
      diffusion_(model.solvers(), on_faces, model.surroundings.walls().potential,
                 model.flow.normal()),
      weights_(model.flow.planar ? 1 : 4, 1.0) {
  set_poisson_equation(model.mesh(), {}, poisson_.equation());
  poisson_.prepare(true);
}

void PotentialSolver::start_from_field() {
  const Mesh& mesh = model_->mesh();
  Flow& f = model_->flow;
  Potential& a = f.potential;
  const std::array<double, 3> uniform = mean_vector(mesh, f.old.field);
  std::copy(uniform.begin(), uniform.end(), a.uniform_field);
  match_potential_to_walls(model_->domain(), a, f.old.field);

  const AxisSet axes = f.normal();
  for (int axis = axes.begin; axis < axes.end; ++axis) {
    set_poisson_equation(mesh, {}, diffusion_[axis].equation());
    diffusion_[axis].prepare(mesh.line(axis).periodic);
  }
  constexpr int rounds = 4;
  constexpr double reduction = 1e-4;
  for (int round = 0; round < rounds; ++round) {
    complete_potential(model_->domain(), a);
    potential_mismatch(mesh, a, f.old.field, f.change);
    const std::array<double, 3> means = mean_vector(mesh, f.change);
    for (int axis = axes.begin; axis < axes.end; ++axis) {
      const Elliptic& equation = diffusion_[axis].equation();
      convert(f.change[axis], equation.source);
      diffusion_[axis].solve(mesh.line(axis).periodic ? means[axis] : 0, reduction);
      convert(equation.solution, f.change[axis]);
      add(1, f.change[axis], a.mid[axis]);
    }
  }
  const VectorRules& slip = model_->surroundings.walls().slip;
  project(model_->domain(), poisson_, a.mid, slip);
  std::array<double, 3> means = mean_vector(mesh, a.mid);
  for (int axis = 0; axis < 3; ++axis) {
    if (mesh.line(axis).periodic) rescale(a.mid[axis], 1, -means[axis]);
  }
  copy(a.mid, a.old);
  complete_potential(model_->domain(), a);
}

UnknownGroups PotentialSolver::unknown_groups() const {
  const Flow& f = model_->flow;
  UnknownGroups groups{vector_unknowns("vector_potential", f.potential.mid, on_faces, f.normal())};
  if (!f.planar) groups.push_back({{"electric_potential", -1, f.potential.electric, in_cells}});
  return groups;
}

void PotentialSolver::begin_step(double field) {
  unit_ = std::min(field, 1.0);
  const Mesh& mesh = model_->mesh();
  const Flow& f = model_->flow;
  stiff_ = stiffness(mesh, f.step.lead(), f.fluid.resistivity) > stiff_above;
  if (stiff_) {
    diffusion_.prepare([&](int /*axis*/, const Elliptic& e) {
      set_resistive_equation(mesh, f.step.lead() * f.fluid.resistivity, e);
    });
  }
  if (!f.planar) weights_.back() = std::min(0.02 * f.step.lead() / mesh.narrowest_cell(), 0.1);
}

void PotentialSolver::refresh() {
  const Flow& f = model_->flow;
  match_potential_to_walls(model_->domain(), f.potential, f.mid.field);
  complete_potential(model_->domain(), f.potential);
}

Update PotentialSolver::relax(double reduction) {
  const Region region("potential");
  const Mesh& mesh = model_->mesh();
  const Flow& f = model_->flow;
  if (mesh.has_walls()) refresh();
  predict_potential(mesh, f);
  if (stiff_) diffusion_.filter(f.change, reduction);
  const auto [change, largest] =
      f.planar ? add_normal_change(model_->domain(), f) : correct_gauge(reduction);
  if (change == 0) return {0, 0};
  return {change / std::max(largest, 1e-3 * unit_), change / std::max(largest, unit_)};
}

std::array<double, 2> PotentialSolver::correct_gauge(double reduction) {
  const Flow& f = model_->flow;
  const Elliptic& equation = poisson_.equation();
  model_->halo.fill(f.change, model_->surroundings.walls().slip);
  const auto [mean_error, mean_psi] = load_gauge_error(model_->mesh(), f, equation.source);
  if (!std::isfinite(mean_error)) return {NAN, 1};
  const double shift = poisson_.solve(mean_error, reduction) + f.step.lead() * mean_psi;
  return correct_potential(model_->domain(), f, equation, shift, stiff_ ? f.fluid.resistivity : 0);
}

}  // namespace sotto
