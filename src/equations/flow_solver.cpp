#include "equations/flow_solver.hpp"

#include <algorithm>
#include <cmath>

#include "operators/arithmetic.hpp"
#include "physics/energy.hpp"
#include "physics/heating.hpp"
#include "physics/induction.hpp"
#include "physics/momentum.hpp"

namespace sotto {
namespace {

/// The linear solvers are prepared again once the density has moved this far.
constexpr double tolerated_drift = 0.05;
/// The heating is evaluated again once its error reaches this part of the last update.
constexpr double tolerated_heat_error = 0.02;
/// Updates are measured against the flow's speed, but a fluid at rest has none.
constexpr double least_speed = 1e-3;
/// Nor can they fall far below the rounding of the field, in units of its Alfven speed.
constexpr double least_share = 1e-2;

}  // namespace

Diffusivities largest_diffusivities(const Model& model, const Speeds& speeds) {
  const Flow& f = model.flow;
  const auto largest = [&](const Field& property) {
    return property.exists() ? find_extreme(model.mesh(), property, 1).value : 1;
  };
  return {f.fluid.viscosity * largest(f.viscosity) / speeds.least_density,
          f.fluid.conductivity * largest(f.conductivity) / (f.fluid.gamma * speeds.least_density),
          f.fluid.magnetism > 0 ? f.fluid.resistivity : 0};
}

FlowSolver::FlowSolver(Model& model, PotentialSolver* potential)
    : model_(&model), potential_(potential), momentum_filter_(model) {
  const Fluid& fluid = model.flow.fluid;
  const Boundaries& walls = model.surroundings.walls();

  if (fluid.conductivity > 0) conduction_.emplace(model.solvers(), in_cells, walls.temperature);
  if (fluid.resistivity > 0 && fluid.magnetism > 0) {
    resistive_.emplace(model.solvers(), on_edges, walls.electric, model.flow.normal());
  }
}

UnknownGroups FlowSolver::unknown_groups() const {
  const Flow& f = model_->flow;
  UnknownGroups groups{{{"density", -1, f.mid.density, in_cells}},
                       {{"pressure", -1, f.mid.pressure, in_cells}},
                       vector_unknowns("velocity", f.mid.velocity, on_faces, f.in_plane())};
  if (f.fluid.magnetism > 0)
    groups.push_back(vector_unknowns("electric_field", f.electric, on_edges, f.normal()));
  if (potential_ != nullptr) {
    for (auto& group : potential_->unknown_groups()) groups.push_back(std::move(group));
  }
  return groups;
}

void FlowSolver::begin_step(const Speeds& speeds) {
  speeds_ = speeds;
  density_drift_ = infinity;

  // Each weight is the velocity that a unit of the unknown stands for.
  const Flow& f = model_->flow;
  const double lead = f.step.lead();
  const double h = model_->mesh().narrowest_cell();
  const double speed = std::max(speeds.speed, 0.1);
  const double mach = model_->problem.physics.mach;
  weights_ = {speed / speeds.greatest_density,
              std::max(mach, std::min(0.02 * lead / h, 0.1 / speed)) / speeds.greatest_density};
  weights_.insert(weights_.end(), f.planar ? 2 : 3, 1.0);
  if (f.fluid.magnetism > 0) {
    const double alfven_speed = std::sqrt(f.fluid.magnetism / speeds.greatest_density);
    weights_.insert(weights_.end(), f.planar ? 1 : 3,
                    alfven_speed * lead / std::sqrt(h * h + lead * f.fluid.resistivity));
  }
  if (potential_ != nullptr) {
    for (const double weight : potential_->weights()) weights_.push_back(weight / h);
  }
}

void FlowSolver::refresh() {
  const Flow& f = model_->flow;
  model_->derive_transport();
  heat_error_ = infinity;
  if (f.fluid.magnetism > 0) {
    model_->halo.fill(f.electric, model_->surroundings.walls().electric, f.normal());
    advance_field(model_->domain(), f, f.step.lead(), f.mid.field);
  }
  if (potential_ != nullptr) potential_->refresh();
}

Update FlowSolver::relax(double reduction) {
  if (density_drift_ > tolerated_drift) prepare_solvers();
  if (heat_error_ > tolerated_heat_error * last_update_) evaluate_heat();
  predict_velocity(reduction);
  const double background = model_->flow.mid.background;
  const CorrectionSizes sizes = correct_pressure(reduction);
  // The field sees the new velocity at once, which squares the convergence rate of Alfven waves.
  model_->derive_transport();
  const double field_change = relax_field(reduction);

  const double density = std::max(sizes.density_change / speeds_.least_density,
                                  std::abs(model_->flow.mid.background / background - 1));
  density_drift_ += density;
  const double alfven_speed = std::sqrt(model_->flow.fluid.magnetism / speeds_.least_density);
  const double motion = std::max(sizes.velocity_change, alfven_speed * field_change);
  const double speed = std::max({sizes.velocity, least_share * speeds_.speed, least_speed});
  const double fastest = std::max({sizes.velocity, speeds_.speed, 1.0});
  Update update{std::max(motion / speed, density), std::max(motion / fastest, density)};
  last_update_ = update.relative;
  heat_error_ += heat_sensitivity_ * update.relative;
  if (potential_ != nullptr) {
    const Update other = potential_->relax(reduction);
    update = {std::max(update.relative, other.relative), std::max(update.absolute, other.absolute)};
  }
  // Maxima may drop a NaN, but a sum keeps it.
  if (!std::isfinite(correction_.mean_source + correction_.shift)) update = {NAN, NAN};
  return update;
}

void FlowSolver::prepare_solvers() {
  const Mesh& mesh = model_->mesh();
  const Flow& f = model_->flow;
  const Diffusivities diffusivity = largest_diffusivities(*model_, speeds_);
  momentum_filter_.prepare(speeds_, diffusivity.momentum);
  stiff_conduction_ = stiffness(mesh, f.step.lead(), diffusivity.heat) > stiff_above;
  stiff_resistivity_ = stiffness(mesh, f.step.lead(), diffusivity.field) > stiff_above;
  const double dissipation =
      stiffness(mesh, f.step.lead(), std::max(diffusivity.momentum, diffusivity.field));
  heat_sensitivity_ = f.fluid.compressibility * square(std::max(speeds_.speed, 1.0)) * dissipation;
  if (stiff_conduction_) {
    set_conduction_equation(mesh, f, conduction_->equation());
    conduction_->prepare(false);
  }
  if (stiff_resistivity_) {
    resistive_->prepare(
        [&](int /*axis*/, const Elliptic& e) { set_resistive_equation(mesh, f, e); });
  }

  const double absorption =
      f.fluid.compressibility / (f.fluid.gamma * f.mid.background * f.step.pressure_lead());
  correction_.equation = model_->pressure_solver.equation();
  correction_.viscosity = momentum_filter_.active() ? f.fluid.viscosity : 0;
  correction_.damping = 1 + absorption * correction_.viscosity;
  set_pressure_equation(mesh, f, correction_);
  model_->pressure_solver.prepare(true);
  density_drift_ = 0;
}

void FlowSolver::evaluate_heat() {
  const Region region("heating");
  model_->attach_transport_to_walls();
  update_heat(model_->mesh(), model_->flow);
  heat_error_ = 0;
}

void FlowSolver::predict_velocity(double reduction) {
  const Region region("momentum");
  const Flow& f = model_->flow;
  sotto::predict_velocity(model_->domain(), f);
  momentum_filter_.apply(reduction);
  model_->halo.fill(f.change, model_->surroundings.walls().slip, {0, model_->mesh().dimensions()});
}

CorrectionSizes FlowSolver::correct_pressure(double reduction) {
  const Region region("pressure");
  const Mesh& mesh = model_->mesh();
  Flow& f = model_->flow;
  const FloatField& source = correction_.equation.source;
  EnergyMeans means = predict_density(mesh, f, source);
  if (stiff_conduction_) {
    const Field& scratch = f.carried_energy;  // is derived afresh before its next use
    density_to_temperature_change(mesh, f, scratch);
    conduction_->filter(scratch, reduction);
    means.source = temperature_to_density_change(mesh, f, scratch, source);
  }

  const double mean_change = model_->pressure_solver.solve(means.source, reduction);
  correction_.mean_source = means.source;
  correction_.shift = mean_change + means.pressure;
  // No flow in a closed box can compress it all, so that falls to the thermodynamic pressure.
  f.mid.background += f.fluid.gamma * f.step.lead() * f.mid.background * means.source +
                      f.fluid.compressibility * correction_.shift * f.step.mean.weight /
                          f.step.pressure_mean.weight;
  return apply_correction(mesh, f, correction_);
}

double FlowSolver::relax_field(double reduction) {
  const Flow& f = model_->flow;
  if (f.fluid.magnetism == 0) return 0;
  const Region region("induction");
  if (stiff_resistivity_) {
    predict_electric_field(model_->mesh(), f);
    resistive_->filter(f.change, reduction);
    add_electric_change(model_->domain(), f);
  } else {
    update_electric_field(model_->domain(), f);
  }
  return advance_field(model_->domain(), f, f.step.lead(), f.mid.field);
}

}  // namespace sotto
