#include "equations/potential.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "diagnostics/totals.hpp"
#include "operators/arithmetic.hpp"
#include "operators/diffusion.hpp"
#include "physics/potential.hpp"
#include "physics/start.hpp"
#include "setup/projection.hpp"

namespace sotto {

VectorPotential::VectorPotential(Model& model, Flow& flow, const Induction& induction)
    : Equation(model), flow_(&flow), field_(induction.levels()) {
  const Layout& layout = mesh().layout();
  potential_.old = model.memory.vector("old potential", layout);
  potential_.mid = model.memory.vector("midpoint potential", layout);
  potential_.electric = model.memory.field("electric potential", layout);
  if (now().fluid.lorentz == LorentzForm::vector_potential)
    potential_.current = model.memory.vector("potential's current", layout);
}

void VectorPotential::transfer(Archive& archive) {
  archive.vector("A_", potential_.old);
  for (int axis = 0; axis < 3; ++axis) {
    archive.number("uniform_B_" + model_->frame.name(axis), potential_.uniform_field[axis]);
  }
}

void VectorPotential::complete() { model_->halo.fill(potential_.old, model_->walls().slip); }

void VectorPotential::build() {
  poisson_.emplace(model_->solvers(), in_cells, model_->walls().scalar);
  diffusion_.emplace(model_->solvers(), on_faces, model_->walls().potential, now().normal(), true);
  constexpr int depth = 4;
  solve_for(vector_unknowns("vector_potential", potential_.mid, on_faces, now().normal()), depth);
  if (!now().planar) solve_for({{"electric_potential", -1, potential_.electric, in_cells}}, depth);
}

Helmholtz& VectorPotential::poisson() {
  if (!poisson_is_prepared_) {
    set_poisson_equation(mesh(), {}, poisson_->equation());
    poisson_->prepare(true);
    poisson_is_prepared_ = true;
  }
  return *poisson_;
}

/// One correction of the midpoint potential towards that of the field. Returns its size, relative
/// to the potential's.
double VectorPotential::approach_field() {
  const Vector& change = model_->scratch_vector;
  complete_potential(model_->domain(), potential_);
  potential_mismatch(mesh(), potential_, field_.old, change);
  const std::array<double, 3> means = mean_vector(mesh(), change);
  double largest_change = 0;
  double size = 1e-3 * std::sqrt(mean_square(mesh(), field_.old)) * mesh().longest_side();
  for (int axis = now().normal().begin; axis < 3; ++axis) {
    Helmholtz& solver = (*diffusion_)[axis];
    const Elliptic& equation = solver.equation();
    convert(change[axis], equation.source);
    solver.solve(mesh().line(axis).periodic ? means[axis] : 0, 1e-4);
    convert(equation.solution, change[axis]);
    add(1, change[axis], potential_.mid[axis]);
    largest_change = std::max(largest_change, largest_size(mesh(), change[axis]));
    size = std::max(size, largest_size(mesh(), potential_.mid[axis]));
  }
  return largest_change == 0 ? 0 : largest_change / size;
}

void VectorPotential::finish_start(InitialState& /*initial*/) {
  const Potential& a = potential_;
  const std::array<double, 3> uniform = mean_vector(mesh(), field_.old);
  std::copy(uniform.begin(), uniform.end(), potential_.uniform_field);
  match_potential_to_walls(model_->domain(), a, field_.old);
  for (int axis = now().normal().begin; axis < 3; ++axis) {
    set_poisson_equation(mesh(), {}, (*diffusion_)[axis].equation());
    (*diffusion_)[axis].prepare(mesh().line(axis).periodic);
  }
  constexpr double settled = 1e-6;
  double change = infinity;
  for (int round = 0; round < 4 || (change > settled && round < 30); ++round)
    change = approach_field();
  if (change > 1e3 * settled) {
    model_->remarks.warn(
        "first potential",
        fmt::format("the initial vector potential was still changing by {:.1e} of itself, so A and "
                    "the magnetic helicity are no better than that",
                    change));
  }

  report_imbalance(model_->remarks, "vector potential",
                   project(model_->domain(), poisson(), a.mid, model_->walls().slip).imbalance);
  const std::array<double, 3> means = mean_vector(mesh(), a.mid);
  for (int axis = 0; axis < 3; ++axis) {
    if (mesh().line(axis).periodic) rescale(a.mid[axis], 1, -means[axis]);
  }
  copy(a.mid, a.old);
  complete_potential(model_->domain(), a);
}

void VectorPotential::reset() {
  copy(potential_.old, potential_.mid);
  clear(potential_.electric);
  if (!acts_back()) return;
  complete_potential(model_->domain(), potential_);
  flow_->feel(potential_);
}

std::vector<double> VectorPotential::begin_step() {
  const double lead = now().step.lead();
  const double resistivity = now().fluid.resistivity;
  stiff_ = stiffness(mesh(), lead, resistivity) > stiff_above;
  if (stiff_) {
    diffusion_->prepare([&](int /*axis*/, const Elliptic& e) {
      set_diffusion_equation(mesh(), lead * resistivity, e);
    });
  }
  const double h = mesh().narrowest_cell();
  std::vector<double> weights(now().planar ? 1 : 4, 1.0);
  if (!now().planar) weights.back() = std::min(0.02 * lead / h, 0.1);
  for (double& weight : weights) weight /= acts_back() ? h : 1;
  return weights;
}

void VectorPotential::refresh() {
  match_potential_to_walls(model_->domain(), potential_, field_.mid);
  complete_potential(model_->domain(), potential_);
}

void VectorPotential::relax(double reduction, double /*last*/) {
  const Region region("potential");
  const Vector& change = model_->scratch_vector;
  if (mesh().has_walls()) refresh();
  predict_potential(mesh(), now(), flow_->transport().velocity, potential_,
                    flow_->dissipation().resistivity, change);
  if (stiff_) diffusion_->filter(change, reduction);
  const auto [size, largest] = now().planar
                                   ? add_normal_change(model_->domain(), change[2], potential_)
                                   : correct_gauge(reduction);

  // A uniform field has no potential, but lends it its rounding.
  const double alfven_speed = flow_->speeds().alfven_speed;
  const double unit =
      alfven_speed > 0 ? std::min(alfven_speed / std::sqrt(now().fluid.magnetism), 1.0) : 1;
  update_ = {size / std::max(largest, 1e-3 * unit), size / std::max(largest, unit)};
}

std::array<double, 2> VectorPotential::correct_gauge(double reduction) {
  const Vector& change = model_->scratch_vector;
  const Elliptic& equation = poisson().equation();
  model_->halo.fill(change, model_->walls().slip);
  const auto [mean_error, mean_psi] =
      load_gauge_error(mesh(), now().step, potential_, change, equation.source);
  if (!std::isfinite(mean_error)) return {NAN, 1};
  const double shift = poisson().solve(mean_error, reduction) + now().step.lead() * mean_psi;
  return correct_potential(model_->domain(), now().step, change, equation, shift,
                           stiff_ ? now().fluid.resistivity : 0, potential_);
}

void VectorPotential::advance() {
  advance_potential(model_->domain(), now().step.mean, potential_);
}

void VectorPotential::report(Diagnostics& row) const {
  const PotentialTotals totals = measure_potential(mesh(), potential_.old, field_.old);
  row.magnetic_helicity = totals.helicity;
  row.max_div_A = totals.divergence;
}

std::optional<Array> VectorPotential::field(const std::string& name) const {
  if (name != "electric_potential") return component(name, {"A", nullptr, nullptr}, potential_.old);
  // Its mean is arbitrary, and wanders with the round-off of the single-precision solves.
  copy(potential_.electric, model_->scratch);
  rescale(model_->scratch, 1, -mean(mesh(), potential_.electric));
  return model_->frame.to_array(model_->scratch, in_cells);
}

}  // namespace sotto
