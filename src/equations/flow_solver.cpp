#include "equations/flow_solver.hpp"

#include <algorithm>
#include <cmath>

#include "diagnostics/sizes.hpp"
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
  peak_speed = std::max(peak_speed, speeds.speed);
  peak_alfven_speed = std::max(peak_alfven_speed, speeds.alfven_speed);
  rounding_speed_ = rounding_speed(speeds);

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
    // A weak field moves nothing, but must converge all the same.
    const double weakness =
        speeds.alfven_speed > 0
            ? std::max(0.1 * speed / std::max(speeds.alfven_speed, 1e-6 * peak_alfven_speed), 1.0)
            : 1;
    const double alfven_speed = weakness * std::sqrt(f.fluid.magnetism / speeds.greatest_density);
    const double field_lead = f.step.field_lead();
    weights_.insert(
        weights_.end(), f.planar ? 1 : 3,
        alfven_speed * std::sqrt(lead * field_lead / (h * h + field_lead * f.fluid.resistivity)));
  }
  if (potential_ != nullptr) {
    for (const double weight : potential_->weights()) weights_.push_back(weight / h);
  }
}

double FlowSolver::rounding_speed(const Speeds& speeds) const {
  const bool uneven = speeds.greatest_density > speeds.least_density * (1 + 1e-12);
  if (uneven || model_->surroundings.heated() || model_->flow.forcing.gravity.exists()) return 1;
  return std::min(std::max({speeds.speed, std::sqrt(speeds.pressure), 1e-6 * peak_speed}), 1.0);
}

/// The filter takes the field to resist every motion, but a flow that is even along it feels only
/// the Hartmann layers.
double FlowSolver::understatement() const {
  const Flow& f = model_->flow;
  if (f.fluid.resistivity == 0) return 1;
  const double lead = f.step.lead();
  const double crossing = speeds_.alfven_speed / (longest_side(model_->mesh()) / 2);
  const double assumed = std::min(f.step.field_lead() * square(crossing),
                                  square(speeds_.alfven_speed) / f.fluid.resistivity);
  const double felt = 1 / lead + crossing * std::sqrt(f.fluid.viscosity / f.fluid.resistivity);
  return std::max(0.1 * assumed / felt, 1.0);
}

void FlowSolver::refresh() {
  const Flow& f = model_->flow;
  model_->derive_transport();
  heat_error_ = infinity;
  if (f.fluid.magnetism > 0) {
    model_->halo.fill(f.electric, model_->surroundings.walls().electric, f.normal());
    advance_field(model_->domain(), f, f.step.field_lead(), f.mid.field);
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
  const FieldChange field = relax_field(reduction);

  const double background_change = std::abs(model_->flow.mid.background / background - 1);
  density_drift_ += std::max(sizes.density_change / speeds_.least_density, background_change);
  changes_ = {sizes.density_change, sizes.velocity_change, field.change};
  Update update = judge(sizes, field, background_change);
  if (model_->problem.time.steady) {
    const Flow& f = model_->flow;
    const Mesh& mesh = model_->mesh();
    CorrectionSizes whole{0, largest_difference(mesh, f.old.density, f.mid.density),
                          sizes.velocity};
    FieldChange b{0, field.departure};
    for (int axis = 0; axis < f.in_plane().end; ++axis) {
      whole.velocity_change =
          std::max(whole.velocity_change,
                   largest_difference(mesh, f.old.velocity[axis], f.mid.velocity[axis]));
      if (f.fluid.magnetism > 0)
        b.change =
            std::max(b.change, largest_difference(mesh, f.old.field[axis], f.mid.field[axis]));
    }
    update.progress =
        std::max(judge(whole, b, std::abs(f.mid.background / f.old.background - 1)).relative,
                 0.1 * *model_->problem.time.steady);
  }
  last_update_ = update.relative;
  heat_error_ += heat_sensitivity_ * update.relative;
  if (potential_ != nullptr) {
    const Update other = potential_->relax(reduction);
    update = {std::max(update.relative, other.relative), std::max(update.absolute, other.absolute),
              update.progress};
  }
  // Maxima may drop a NaN, but a sum keeps it.
  if (!std::isfinite(correction_.mean_source + correction_.shift)) update = {NAN, NAN};
  return update;
}

/// Each unknown is judged by its own size, down to the digits that it has, and the field also by
/// the motion that it stands for.
Update FlowSolver::judge(const CorrectionSizes& sizes, const FieldChange& field,
                         double background_change) const {
  const Flow& f = model_->flow;
  const double digits = std::min(
      default_tolerance / model_->problem.solver.tolerance.value_or(default_tolerance), 1.0);
  const auto share = [](double change, double size) { return change == 0 ? 0 : change / size; };

  const double density = std::max(sizes.density_change / speeds_.least_density, background_change);
  const double variation = speeds_.greatest_density / speeds_.least_density - 1 +
                           100 * f.fluid.compressibility * square(speeds_.speed);
  const double own_density = density / std::clamp(variation, digits, 1.0);

  const double per_field = std::sqrt(f.fluid.magnetism / speeds_.least_density);
  const double field_motion = per_field * field.change;
  const double strength =
      std::max({speeds_.alfven_speed, per_field * field.departure, 1e-6 * peak_alfven_speed});
  const double own_field =
      share(field_motion, std::max(per_field * field.departure, digits * strength));

  const double motion =
      std::max(sizes.velocity_change, field_motion / std::sqrt(f.step.field_pace));
  const double speed = std::max(
      sizes.velocity,
      digits * std::max(least_share * std::max(speeds_.flow_speed,
                                               std::sqrt(f.step.field_pace) * speeds_.alfven_speed),
                        least_speed * rounding_speed_));
  const double fastest = std::max({sizes.velocity, speeds_.speed, rounding_speed_});
  return {std::max({share(motion, speed), own_density, own_field}),
          std::max({share(motion, fastest), density, share(field_motion, strength)})};
}

void FlowSolver::prepare_solvers() {
  const Mesh& mesh = model_->mesh();
  const Flow& f = model_->flow;
  const Diffusivities& diffusivity = diffusivities_ = largest_diffusivities(*model_, speeds_);
  momentum_filter_.prepare(speeds_, diffusivity.momentum);
  stiff_conduction_ = stiffness(mesh, f.step.lead(), diffusivity.heat) > stiff_above;
  stiff_resistivity_ = stiffness(mesh, f.step.field_lead(), diffusivity.field) > stiff_above;
  const double dissipation =
      stiffness(mesh, f.step.lead(), std::max(diffusivity.momentum, diffusivity.field));
  heat_sensitivity_ = f.fluid.compressibility * square(std::max(speeds_.speed, 1.0)) *
                      (dissipation + (f.step.damped ? 1 : 0));
  if (stiff_conduction_) {
    set_conduction_equation(mesh, f, conduction_->equation());
    conduction_->prepare(false);
  }
  if (stiff_resistivity_) {
    resistive_->prepare([&](int /*axis*/, const Elliptic& e) {
      set_resistive_equation(mesh, f.step.field_lead() * f.fluid.resistivity, e);
    });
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

FieldChange FlowSolver::relax_field(double reduction) {
  const Flow& f = model_->flow;
  if (f.fluid.magnetism == 0) return {};
  const Region region("induction");
  if (stiff_resistivity_) {
    predict_electric_field(model_->mesh(), f);
    resistive_->filter(f.change, reduction);
    add_electric_change(model_->domain(), f);
  } else {
    update_electric_field(model_->domain(), f);
  }
  return advance_field(model_->domain(), f, f.step.field_lead(), f.mid.field);
}

}  // namespace sotto
