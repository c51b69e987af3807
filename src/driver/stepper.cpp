#include "driver/stepper.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "operators/arithmetic.hpp"
#include "physics/advance.hpp"
#include "physics/start.hpp"
#include "setup/initial_state.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

/// Tight enough that energy drifts by less than 1e-13 in a thousand steps.
constexpr double default_tolerance = 1e-13;
/// Round-off grows with the Courant number, and may stop the iteration short of that.
constexpr double default_round_off = 1e-11;
/// On the way to a steady state the steps themselves are of no interest.
constexpr double steady_reduction = 1e-2;
constexpr int ringing_steps_to_warn = 5;

TimeMean time_mean(double weight) { return {weight, 1 / weight}; }

}  // namespace

int mixing_depth(const Case& problem) {
  const double cells = 1.0 * problem.grid[0].cells * problem.grid[1].cells * problem.grid[2].cells;
  const int wanted = problem.time.steady ? 30 : 10;
  return problem.solver.mixing_depth.value_or(cells < 1e6 ? wanted : wanted / 2);
}

int predictor_depth(const Case& problem, int group) {
  if (problem.time.steady) return 0;
  // A long fit to roughly converged steps only learns their errors.
  if (problem.solver.tolerance >= 1e-4) return 3;
  // Sound takes two more, and it moves neither field nor potential much.
  return group <= velocity_group ? 6 : 4;
}

Stepper::Stepper(Model& model, StateReader* saved) : model_(&model), clock_(model.problem.time) {
  const Case::Physics& physics = model.problem.physics;
  time_scale_ = physics.womersley ? physics.reynolds / square(*physics.womersley) : 1;

  if (saved != nullptr) {
    restore(*saved);
  } else {
    start();
  }
  speeds_ = measure_speeds(model.mesh(), model.flow);
}

void Stepper::start() {
  Flow& f = model_->flow;
  InitialState initial(*model_);
  clock_.start_at(initial.time());
  model_->set_time(clock_.time());
  initial.set_vectors();
  model_->complete_state();
  initial.find_absent_physics();
  if (f.potential.old.exists()) potential_.emplace(*model_).start_from_field();
  account_.mean_pressure = account_.midpoint_pressure = initial.set_thermodynamics();
  account_.heating = initial.heating();
  account_.initial_mass = mean(model_->mesh(), f.old.density);

  build_solvers();
  model_->reset_midpoint();
  for (Predictor& predictor : predictors_) predictor.restart();
  flow_->refresh();
  take_stock();
}

void Stepper::build_solvers() {
  const Mesh& mesh = model_->mesh();
  Memory& memory = model_->memory;
  const bool coupled = model_->flow.fluid.lorentz == LorentzForm::vector_potential;
  flow_.emplace(*model_, coupled ? &*potential_ : nullptr);
  const int depth = mixing_depth(model_->problem);
  flow_mixing_.emplace(mesh, flow_->unknowns(), &model_->flow.mid.background, depth, memory);
  if (potential_ && !coupled) {
    potential_mixing_.emplace(mesh, potential_->unknowns(), nullptr, depth, memory);
  }

  UnknownGroups groups = flow_->unknown_groups();
  if (potential_ && !coupled) {
    for (std::vector<Unknown>& group : potential_->unknown_groups())
      groups.push_back(std::move(group));
  }
  for (std::vector<Unknown>& group : groups) {
    const int kept = predictor_depth(model_->problem, static_cast<int>(predictors_.size()));
    predictors_.emplace_back(mesh, std::move(group), kept, memory);
  }
}

StepReport Stepper::step(double limit) {
  const Region region("step");
  const Clock before = clock_;
  const std::int64_t krylov_before = model_->krylov_space.iterations;
  StepReport report;
  for (;; ++report.retries) {
    const Clock::Plan next = plan(limit);
    const std::optional<Failure> failure = attempt(next, report);
    if (!failure) {
      report.dt = next.dt;
      report.krylov_iterations = static_cast<int>(model_->krylov_space.iterations - krylov_before);
      account_.iterations = report.iterations;
      accept(next);
      return report;
    }

    model_->set_time(clock_.time());
    model_->krylov_space.clear_fields();
    for (Predictor& predictor : predictors_) predictor.rewind();
    const std::string what = fmt::format("step {} from t = {:g} failed with dt = {:g}: {}",
                                         clock_.steps() + 1, clock_.time(), next.dt, failure->what);
    if (report.retries == model_->problem.solver.max_retries) {
      clock_ = before;
      throw SolverError(what + ". " + failure->advice);
    }
    model_->remarks.note(fmt::format("{}; retrying with dt = {:g}", what, next.dt / 2));
    clock_.reject(next);
  }
}

Clock::Plan Stepper::plan(double limit) const {
  double rate = speeds_.signal_rate;
  if (model_->surroundings.driven() || rate == 0) {
    // A fluid at rest may be about to move; assume the reference speed, over a typical cell.
    const Mesh& mesh = model_->mesh();
    rate = std::max(rate, mesh.line(0).cells() / model_->frame.length(0));
  }
  return clock_.plan(limit, rate * time_scale_);
}

Goal Stepper::goal() const {
  const Case& problem = model_->problem;
  const std::optional<double>& tolerance = problem.solver.tolerance;
  return {tolerance.value_or(default_tolerance), tolerance.value_or(default_round_off),
          problem.time.steady && !tolerance ? steady_reduction : 0, problem.solver.max_iterations,
          problem.time.steady || speeds_.signal_rate * model_->flow.step.lead() > 0.7};
}

std::optional<Failure> Stepper::attempt(const Clock::Plan& plan, StepReport& report) {
  const Case::Time& time = model_->problem.time;
  Flow& f = model_->flow;
  const bool euler =
      time.scheme == Case::Scheme::implicit_euler || clock_.steps() < time.euler_steps;
  f.step = {plan.dt * time_scale_, time_mean(euler ? 1 : 0.5),
            time_mean(euler ? 1 : 0.5 + 2 * time.pressure_shift)};
  model_->set_time(clock_.time() + f.step.mean.weight * plan.dt);
  for (Predictor& predictor : predictors_) predictor.guess(account_.lag + f.step.lead());
  f.mid.background = f.old.background + account_.background_rate * f.step.lead();

  if (potential_) potential_->begin_step();
  flow_->begin_step(speeds_);
  const Outcome outcome = converge(*flow_, *flow_mixing_, goal());
  report.iterations += outcome.iterations;
  if (outcome.status != Outcome::converged) {
    return explain_iteration(*model_, *flow_, outcome, speeds_.mach);
  }
  outlook_ = measure_outlook(model_->mesh(), f, predictors_[pressure_group].last(0),
                             time.steady.has_value());
  if (!(outlook_.least_density > 0 && outlook_.least_total_pressure > 0)) {
    return explain_sign(*model_, speeds_.mach);
  }

  if (!potential_mixing_) return std::nullopt;
  const Outcome gauge = converge(*potential_, *potential_mixing_, goal());
  if (gauge.status == Outcome::converged) return std::nullopt;
  return explain_iteration(*model_, *potential_, gauge, speeds_.mach);
}

/// Measures what the midpoint exchanges, within the box and through its walls.
void Stepper::take_stock() {
  if (model_->mesh().has_walls())
    account_.walls = measure_wall_fluxes(model_->domain(), model_->flow);
  model_->attach_transport_to_walls();
  account_.exchange = measure_exchange(model_->mesh(), model_->flow);
}

void Stepper::accept(const Clock::Plan& plan) {
  const Region region("accept");
  const Mesh& mesh = model_->mesh();
  Flow& f = model_->flow;
  const bool marching = model_->problem.time.steady.has_value();
  take_stock();
  for (Predictor& predictor : predictors_) predictor.record(account_.lag + f.step.lead());
  advance_state(model_->domain(), f, !marching);
  if (potential_) advance_potential(model_->domain(), f);

  double background = f.step.mean.new_level(f.old.background, f.mid.background);
  if (marching) {
    // A rough step keeps mass only roughly. Scaling density and pressure alike leaves T as it is.
    const double factor = account_.initial_mass / mean(mesh, f.old.density);
    rescale(f.old.density, factor);
    background *= factor;
  }
  book_step(account_, *model_, background);
  account_.mass_residual = outlook_.mass_residual;
  // A long step is only roughly converged, so its change over dt understates what is left to do.
  account_.fastest_change =
      outlook_.fastest_change * time_scale_ * std::sqrt(std::max(f.step.dt, 1.0));

  clock_.accept(plan, static_cast<int>(account_.iterations));
  model_->set_time(clock_.time());
  speeds_ = measure_speeds(mesh, f);
  warn();
}

void Stepper::warn() {
  if (speeds_.mach > 1 && account_.warned_of_shocks == 0) {
    account_.warned_of_shocks = 1;
    model_->remarks.warn(
        "shocks",
        fmt::format("the local Mach number has passed 1 at t = {:g}; the scheme captures no "
                    "shocks, so results may oscillate or the run may fail",
                    clock_.time()));
  }
  if (account_.ringing_steps >= ringing_steps_to_warn || model_->flow.step.mean.weight == 1) return;
  const bool rings = outlook_.pressure_reverses &&
                     outlook_.pressure_swing > 0.1 * outlook_.pressure_amplitude &&
                     outlook_.pressure_swing > 1e-6 * square(speeds_.speed) + 1e-10;
  account_.ringing_steps = rings ? account_.ringing_steps + 1 : 0;
  if (account_.ringing_steps < ringing_steps_to_warn) return;
  model_->remarks.warn(
      "ringing",
      "the pressure rings from step to step, because the steps are too long for the sound that "
      "it carries. The flow is unaffected: plot pressure_midpoint, or start from "
      "initial.pressure = \"balanced\" or with a few time.euler_steps");
}

bool Stepper::steady() const {
  const std::optional<double>& threshold = model_->problem.time.steady;
  return threshold && clock_.steps() > 0 && account_.fastest_change < *threshold;
}

CourantNumbers Stepper::courant_numbers() const {
  const Mesh& mesh = model_->mesh();
  const double user_dt = plan(infinity).dt;
  const double dt = user_dt * time_scale_;
  const double h = mesh.narrowest_cell();
  const double hottest = model_->flow.old.background / speeds_.least_density;
  const Diffusivities diffusivity = largest_diffusivities(*model_, speeds_);
  return {user_dt, dt * speeds_.flow_rate, dt * speeds_.alfven_rate,
          dt * std::sqrt(hottest) / (model_->problem.physics.mach * h),
          dt * std::max({diffusivity.momentum, diffusivity.heat, diffusivity.field}) / square(h)};
}

}  // namespace sotto
