#include "driver/stepper.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "equations/disturbance.hpp"
#include "equations/flow_quantities.hpp"
#include "operators/arithmetic.hpp"
#include "physics/advance.hpp"
#include "physics/start.hpp"
#include "setup/initial_state.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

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

Stepper::Stepper(Model& model, StateReader* saved)
    : model_(&model), clock_(model.problem.time), foresight_(model.problem) {
  const Case::Physics& physics = model.problem.physics;
  time_scale_ = physics.womersley ? physics.reynolds / square(*physics.womersley) : 1;

  if (saved != nullptr) {
    restore(*saved);
  } else {
    start();
  }
  speeds_ = measure_speeds(model.mesh(), model.flow);
  foresight_.start_at(clock_.start());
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
  if (model_->problem.time.steady) model_->flow.gauge = memory.field("gauge", mesh.layout());
  const std::array<double, 3> uniform = mean_vector(mesh, model_->flow.old.field);
  std::copy(uniform.begin(), uniform.end(), model_->flow.uniform_field);
  quantities_ = flow_quantities(*model_, *flow_, outlook_, predictors_);
  Quantities watched;
  for (const auto& quantity : quantities_) watched.push_back(quantity.get());
  accuracy_.emplace(model_->problem.time, mesh, watched);
  steadiness_.emplace(mesh, watched);
}

std::vector<double*> Stepper::numbers() {
  std::vector<double*> all{
      &steady_, &disturbed_,        &unsettled_steps_,         &rings_,
      &gauge_,  &flow_->peak_speed, &flow_->peak_alfven_speed, &account_.exchange.damping_heating};
  const auto add = [&](const std::vector<double*>& more) {
    all.insert(all.end(), more.begin(), more.end());
  };
  for (double& number : least_roughness_) all.push_back(&number);
  for (double& number : model_->flow.uniform_field) all.push_back(&number);
  for (const auto& quantity : quantities_) add(quantity->numbers());
  add(accuracy_->numbers());
  add(steadiness_->numbers());
  foresight_.visit([&](const std::string&, double& number) { all.push_back(&number); });
  return all;
}

StepReport Stepper::step(double limit) {
  const Region region("step");
  require_progress();
  const Clock before = clock_;
  const std::int64_t krylov_before = model_->krylov_space.iterations;
  StepReport report;
  for (;;) {
    const Clock::Plan next = plan(limit);
    std::optional<Failure> failure;
    try {
      failure = attempt(next, report);
    } catch (const InputError& error) {
      clock_ = before;
      retreat();
      settle_surroundings();
      throw SolverError(fmt::format("step {} from t = {:g} failed: {}", clock_.steps() + 1,
                                    clock_.time(), error.what()));
    }
    const bool may_reject = report.rejections < 20 && next.dt > 1e-12 * std::abs(clock_.time());
    if (!failure && (!may_reject || accuracy_->admits(verdict_, stage(), courant(next)))) {
      report.dt = next.dt;
      report.krylov_iterations = static_cast<int>(model_->krylov_space.iterations - krylov_before);
      account_.iterations = report.iterations;
      accept(next);
      return report;
    }
    if (!failure) {
      ++report.rejections;
      retreat();
      continue;
    }

    settle_surroundings();
    const bool blind = accuracy_->chooses_steps() && !model_->problem.time.steady &&
                       std::isinf(accuracy_->longest_step());
    model_->krylov_space.clear_fields();
    forget();
    if (blind && report.rejections++ < 4) {
      clock_.reject({next.dt / 4, 0, 0});
      continue;
    }
    const std::string what = fmt::format("step {} from t = {:g} failed with dt = {:g}: {}",
                                         clock_.steps() + 1, clock_.time(), next.dt, failure->what);
    if (report.retries++ == model_->problem.solver.max_retries) {
      clock_ = before;
      throw SolverError(what + ". " + failure->advice);
    }
    model_->remarks.note(fmt::format("{}; retrying with dt = {:g}", what, next.dt / 2));
    clock_.reject(next);
  }
}

void Stepper::retreat() {
  for (Predictor& predictor : predictors_) predictor.retreat();
}

void Stepper::forget() {
  for (Predictor& predictor : predictors_) predictor.rewind();
  accuracy_->forget();
}

/// A formula may have no value at the end of a step, though it had one in the middle.
void Stepper::settle_surroundings() {
  try {
    model_->set_time(clock_.time());
  } catch (const InputError&) {
    model_->set_time(clock_.time() - account_.lag / time_scale_);
  }
}

double Stepper::courant(const Clock::Plan& plan) const {
  return plan.dt * time_scale_ * speeds_.live_rate;
}

Clock::Plan Stepper::plan(double limit) const {
  const Case::Time& time = model_->problem.time;
  const bool watched = time.accuracy > 0 && !time.steady;
  double rate = watched ? speeds_.live_rate : speeds_.signal_rate;
  const bool blind = !watched || !foresight_.idle() || std::isinf(accuracy_->longest_step());
  if ((model_->surroundings.driven() || rate == 0) && blind) {
    // A fluid at rest may be about to move; assume the reference speed, over a typical cell.
    const Mesh& mesh = model_->mesh();
    double per_width = mesh.line(0).cells() / model_->frame.length(0);
    for (int axis = 1; axis < mesh.dimensions() && watched; ++axis) {
      per_width = std::min(per_width, mesh.line(axis).cells() / model_->frame.length(axis));
    }
    rate = std::max(rate, per_width);
  }
  const double longest = time.steady ? steadiness_->longest_step() : accuracy_->longest_step();
  const Clock::Plan plan = clock_.plan(limit, rate * time_scale_, longest / time_scale_);
  if (foresight_.idle() || time.accuracy == 0 || (time.dt && !time.steady)) return plan;
  const double dt = foresight_.longest_step(clock_.time(), plan.dt, time.accuracy / 4);
  return dt < plan.dt && clock_.time() + dt > clock_.time()
             ? Clock::Plan{dt, clock_.time() + dt, plan.stride}
             : plan;
}

Goal Stepper::goal() const {
  const Case& problem = model_->problem;
  const double tolerance = problem.solver.tolerance.value_or(default_tolerance);
  const double round_off = problem.solver.tolerance
                               ? std::min(tolerance, std::max(default_round_off, 1e-3 * tolerance))
                               : default_round_off;
  return {tolerance, round_off,
          problem.time.steady && !problem.solver.tolerance
              ? steady_reduction / flow_->understatement()
              : 0,
          problem.solver.max_iterations,
          problem.time.steady || speeds_.live_rate * model_->flow.step.lead() > 0.7};
}

std::optional<Failure> Stepper::attempt(const Clock::Plan& plan, StepReport& report) {
  const Case::Time& time = model_->problem.time;
  const bool euler =
      time.scheme == Case::Scheme::implicit_euler || clock_.steps() < time.euler_steps;
  const Rule rule =
      euler ? Rule::euler : (accuracy_->damping_is_due() ? Rule::damped : Rule::midpoint);
  verdict_ = {};
  std::optional<Failure> failure;
  const bool watched = !time.steady && (time.accuracy > 0 || accuracy_->damps());
  jumped_ = watched && clock_.steps() > 0 &&
            foresight_.jumps(clock_.time() - clock_.last_dt() / 2, clock_.time() + plan.dt / 2);
  if (jumped_) forget();
  if (watched && predictors_[0].remembered() < 2) {
    failure = solve_twice(plan, rule, report);
  } else {
    failure = solve(plan, rule, report);
    if (!failure && watched) verdict_ = accuracy_->review(stage(), model_->flow.step.mean);
  }
  if (failure || !potential_mixing_) return failure;
  const Outcome gauge = converge(*potential_, *potential_mixing_, goal());
  if (gauge.status == Outcome::converged) return std::nullopt;
  return explain_iteration(*model_, *potential_, gauge, speeds_.mach);
}

std::optional<Failure> Stepper::solve_twice(const Clock::Plan& plan, Rule rule,
                                            StepReport& report) {
  const Case::Time& time = model_->problem.time;
  const bool short_run = time.accuracy > 0 && time.end - clock_.start() < 3.5 * plan.dt;
  if (!accuracy_->chooses_steps() && !short_run) {
    std::optional<Failure> failure = solve(plan, rule, report);
    verdict_.euler = rule != Rule::midpoint;
    if (rule != Rule::midpoint || !accuracy_->damps() || !accuracy_->any_stiff()) return failure;
    model_->krylov_space.clear_fields();
    retreat();
  }
  StepReport trial;
  const bool has_euler = !solve(plan, accuracy_->damps() ? Rule::damped : Rule::euler, trial);
  for (Predictor& predictor : predictors_) predictor.set_aside();
  model_->krylov_space.clear_fields();
  retreat();
  report.iterations = 0;
  std::optional<Failure> failure = solve(plan, Rule::midpoint, report);
  if (!failure && has_euler) {
    verdict_ = accuracy_->compare(stage(), rule != Rule::midpoint);
  } else if (accuracy_->chooses_steps()) {
    return failure ? failure
                   : Failure{"its error could not be estimated",
                             "Try a smaller time.cfl or time.dt_max."};
  } else {
    verdict_.euler =
        rule != Rule::midpoint || (has_euler && accuracy_->damps() && accuracy_->any_stiff());
  }
  if (!verdict_.euler) return failure;
  model_->krylov_space.clear_fields();
  retreat();
  report.iterations = 0;
  return solve(plan, rule == Rule::euler ? rule : Rule::damped, report);
}

std::optional<Failure> Stepper::solve(const Clock::Plan& plan, Rule rule, StepReport& report) {
  const Case::Time& time = model_->problem.time;
  Flow& f = model_->flow;
  const bool euler = rule != Rule::midpoint;
  f.step = {plan.dt * time_scale_, time_mean(euler ? 1 : 0.5),
            time_mean(euler ? 1 : 0.5 + 2 * time.pressure_shift), rule == Rule::damped};
  if (time.steady && f.fluid.resistivity > 0) {
    const double hartmann = speeds_.alfven_speed * longest_side(model_->mesh()) / 2 /
                            std::sqrt(f.fluid.viscosity * f.fluid.resistivity);
    const double apparent = f.fluid.viscosity > 0 && hartmann > 200
                                ? f.fluid.viscosity
                                : std::max(f.fluid.viscosity, 1.0);
    f.step.field_pace = std::min(apparent / f.fluid.resistivity, 1.0);
  }
  const double midpoint = clock_.time() + f.step.mean.weight * plan.dt;
  const bool opens_pair = rule == Rule::damped && (verdict_.euler || accuracy_->damping_is_due()) &&
                          accuracy_->opens_pair() && plan.end < time.end;
  model_->set_time(midpoint, opens_pair ? clock_.time() + (jumped_ ? plan.dt / 2 : 0) : midpoint);
  for (Predictor& predictor : predictors_) predictor.guess(account_.lag + f.step.lead());
  if (f.gauge.exists()) {
    model_->halo.fill(f.electric, model_->surroundings.walls().electric, f.normal());
    const double now = f.step.field_lead() * f.fluid.resistivity;
    absorb_gauge(model_->mesh(), f, gauge_ - now);
    gauge_ = now;
  }
  f.mid.background = f.old.background + account_.background_rate * f.step.lead();

  if (potential_)
    potential_->begin_step(
        speeds_.alfven_speed > 0 ? speeds_.alfven_speed / std::sqrt(f.fluid.magnetism) : 1);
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
  return std::nullopt;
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
  if (marching) steadiness_->observe(stage(), f.step.mean);

  take_stock();
  if (!marching) {
    const Exchange& e = account_.exchange;
    double power = std::abs(e.forcing_work);
    for (int axis = 0; axis < 3; ++axis) {
      for (const WallFlux& wall : account_.walls[axis])
        power += std::abs(wall.power) / model_->frame.length(axis);
    }
    const double turnover = std::min(power, e.viscous_heating + e.joule_heating);
    const double forgetting =
        turnover > 0 ? f.step.dt * turnover / (square(speeds_.flow_speed) / 8 + 1e-300) : 0;
    accuracy_->accept(verdict_, stage(), courant(plan), forgetting);
  }
  const double accuracy = model_->problem.time.accuracy;
  const std::string missed = foresight_.pass(clock_.time(), plan.dt, 10 * accuracy);
  if (!missed.empty() && accuracy > 0) {
    model_->remarks.warn(
        "missed formula",
        fmt::format("{} rises and falls within the step from t = {:g}, which cannot follow it. "
                    "Shorten time.dt, or give time.cfl in its place",
                    missed, clock_.time()));
  }
  if (f.step.damped) rings_ = 1;
  const bool smooths = (f.fluid.compressibility == 0 || rings_ != 0) &&
                       outlook_.pressure_reverses && !stage().euler() &&
                       predictors_[1].remembered() > 0;
  if (smooths) {
    const double ahead = stage().lag() / (account_.lag + f.step.lead());
    predictors_[1].combine(0, {{1 + ahead, -ahead}}, {}, f.density_change);
  }
  for (Predictor& predictor : predictors_) predictor.record(account_.lag + f.step.lead());
  advance_state(model_->domain(), f, !marching);
  if (smooths) {
    copy(f.density_change, f.old.pressure);
    model_->halo.fill(f.old.pressure, model_->surroundings.walls().scalar);
  }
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
  settle_surroundings();
  speeds_ = measure_speeds(mesh, f);
  if (marching) march(plan);
  if (clock_.steps() % 8 == 1) accuracy_->set_roughness(roughest().second);
  warn();
  if (accuracy > 0 && accuracy_->error() > 10 * accuracy)
    model_->remarks.warn("long steps", "the steps are too long");
}

void Stepper::march(const Clock::Plan& /*plan*/) {
  const Case::Time& time = model_->problem.time;
  const bool settled =
      account_.fastest_change < *time.steady && steadiness_->distance() < *time.steady;
  if (!settled) return;
  if (!foresight_.unsettled(clock_.time(), time.end, *time.steady).empty())
    return steadiness_->restart();
  const double speed = disturbed_ == 0 ? unsettling_speed(*model_, speeds_) : 0;
  steady_ = speed == 0 ? 1 : 0;
  if (speed == 0) return;
  disturbed_ = 1;
  disturb(*model_, speed * std::clamp(100 * *time.steady, 1e-8, 1e-2));
  speeds_ = measure_speeds(model_->mesh(), model_->flow);
  steadiness_->restart();
  clock_.restart(std::min(0.2 * model_->frame.length(0) / speed / time_scale_, clock_.last_dt()));
}

void Stepper::require_progress() const {
  const int steps = steadiness_->fruitless_steps();
  if (steps == 0) return;
  throw SolverError(
      fmt::format("no steady state is in sight at t = {:g}: the last {} steps have come no closer "
                  "to one, and each still changes the {} by {:.1e} of its size",
                  clock_.time(), steps, steadiness_->restless(), steadiness_->change()));
}

std::pair<int, double> Stepper::roughest() const {
  std::pair<int, double> worst{0, 0};
  for (std::size_t n = 0; n < quantities_.size(); ++n) {
    const double value = roughness(model_->mesh(), *quantities_[n], speeds_);
    if (value > worst.second) worst = {n, value};
  }
  return worst;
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
  const bool rings = model_->problem.physics.mach > 0 && rings_ == 0 &&
                     outlook_.pressure_reverses &&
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

bool Stepper::steady() const { return steady_ != 0; }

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
