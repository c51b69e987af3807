#include "equations/flow_quantities.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "operators/arithmetic.hpp"
#include "physics/induction.hpp"
#include "physics/start.hpp"

namespace sotto {
namespace {

/// The midpoint rule all but reverses a mode of this stiffness.
constexpr double rings_above = 1.5;

std::vector<Component> components_of(const Model& model, const Vector& old, const Vector& mid) {
  const std::array<double, 3> means = mean_vector(model.mesh(), old);
  std::vector<Component> all;
  for (int axis = 0; axis < model.flow.in_plane().end; ++axis) {
    all.push_back({old[axis], mid[axis], axis, means[axis]});
  }
  return all;
}

Columns::Multiple less_old(const Blend& blend, const Field& old) {
  return {-std::accumulate(blend.weights.begin(), blend.weights.end(), blend.aside), old};
}

struct Sources {
  Model& model;
  const FlowSolver& flow;
  const Outlook& outlook;
  Predictor& predictor;

  [[nodiscard]] bool stiff(double diffusivity) const {
    return stiffness(model.mesh(), model.flow.step.dt / 2, diffusivity) > rings_above;
  }
};

class Density final : public Quantity {
 public:
  explicit Density(const Sources& from)
      : Quantity("density", {{from.model.flow.old.density, from.model.flow.mid.density, -1,
                              mean(from.model.mesh(), from.model.flow.old.density)}}),
        from_(from) {}

  [[nodiscard]] Scale scale() const override {
    const Flow& f = from_.model.flow;
    const Speeds& speeds = from_.flow.speeds();
    const double per_pressure =
        speeds.greatest_density * f.fluid.compressibility / f.old.background;
    const double sound = per_pressure * from_.outlook.pressure_swing;
    return {
        per_pressure * square(speeds.speed), 1e-14 * speeds.greatest_density,
        sound + 3 * from_.flow.last_changes().density + 2 * f.step.dt * from_.outlook.mass_residual,
        0, from_.stiff(from_.flow.diffusivities().heat)};
  }
  [[nodiscard]] double negligible(const Speeds& speeds) const override {
    const Model& model = from_.model;
    return speeds.greatest_density *
           (1e-9 + 10 * model.problem.solver.tolerance.value_or(0) +
            0.01 * model.flow.fluid.compressibility * square(speeds.speed));
  }
  void blend(const Blend& blend) override {
    const Flow& f = from_.model.flow;
    from_.predictor.combine(0, blend.factors(), less_old(blend, f.old.density), f.density_change);
  }
  Field blended(int /*component*/) override { return from_.model.flow.density_change; }

 private:
  Sources from_;
};

class Velocity final : public Quantity {
 public:
  explicit Velocity(const Sources& from)
      : Quantity("velocity", components_of(from.model, from.model.flow.old.velocity,
                                           from.model.flow.mid.velocity)),
        from_(from) {}

  [[nodiscard]] Scale scale() const override {
    const Model& model = from_.model;
    const Speeds& speeds = from_.flow.speeds();
    const Diffusivities& diffusivity = from_.flow.diffusivities();
    const double dt = model.flow.step.dt;
    const double mach = model.problem.physics.mach;
    const bool brakes = from_.stiff(diffusivity.field) && dt * speeds.alfven_rate > 1;
    // Sound that the step skips leaves div u to follow the heating at once.
    const bool constrained = dt > mach * model.mesh().narrowest_cell() && follows_sound_ == 0;
    const bool diverges = expands() || (mach == 0 && !model.problem.initial.project_velocity);
    return {0, 1e-14 * std::max(from_.flow.rounding_speed(speeds), speeds.flow_speed),
            3 * from_.flow.last_changes().velocity, mach * from_.outlook.pressure_swing,
            from_.stiff(diffusivity.momentum) || brakes || (constrained && diverges)};
  }

  [[nodiscard]] double negligible(const Speeds& speeds) const override {
    return 1e-7 * std::max(speeds.flow_speed, from_.flow.rounding_speed(speeds));
  }

  void blend(const Blend& blend) override {
    const Flow& f = from_.model.flow;
    if (blend.aside != 0 && follows_sound_ == 0 && is_mostly_sound()) follows_sound_ = 1;
    for (int axis = 0; axis < f.in_plane().end; ++axis) {
      from_.predictor.combine(axis, blend.factors(), less_old(blend, f.old.velocity[axis]),
                              f.change[axis]);
    }
  }

  bool remove_sound() override {
    if (follows_sound_ != 0 || from_.flow.speeds().mach > 0.1 ||
        (from_.model.problem.physics.mach == 0 && !expands()))
      return false;
    remove_divergence();
    return true;
  }

  Field blended(int component) override { return from_.model.flow.change[component]; }

  std::vector<double*> numbers() override {
    std::vector<double*> all = Quantity::numbers();
    all.push_back(&follows_sound_);
    return all;
  }

 private:
  /// Heat that enters, or spreads, makes a flow with a divergence.
  [[nodiscard]] bool expands() const {
    const Speeds& speeds = from_.flow.speeds();
    const Fluid& fluid = from_.model.flow.fluid;
    const double variation = speeds.greatest_density / speeds.least_density - 1;
    return from_.model.surroundings.heated() ||
           (fluid.conductivity > 0 &&
            variation > 1e-10 + 10 * fluid.compressibility * speeds.pressure);
  }

  /// Then it is what the user is after, unless it is so fast that following it would never end.
  bool is_mostly_sound() {
    const Model& model = from_.model;
    const Flow& f = model.flow;
    if (model.problem.physics.mach < 0.05 || model.surroundings.heated() ||
        f.forcing.gravity.exists())
      return false;
    copy(f.mid.velocity, f.change);
    const double all = mean_square(model.mesh(), f.change);
    remove_divergence();
    return mean_square(model.mesh(), f.change) < all / 2;
  }

  void remove_divergence() {
    Model& model = from_.model;
    const Flow& f = model.flow;
    const Elliptic& equation = model.pressure_solver.equation();
    set_poisson_equation(model.mesh(), f.old.density, equation);
    model.pressure_solver.prepare(true);
    model.halo.fill(f.change, model.surroundings.walls().slip);
    const Divergence divergence = measure_divergence(model.mesh(), f.change);
    if (divergence.largest == 0) return;
    load_divergence(model.mesh(), f.change, divergence.largest, equation.source);
    model.pressure_solver.solve(-divergence.mean / divergence.largest, 1e-3);
    subtract_flux(model.mesh(), equation, divergence.largest, f.old.density, f.change, {});
  }

  Sources from_;
  double follows_sound_ = 0;
};

/// Its midpoints differ from its levels by curls of the electric field, whose past is kept.
class MagneticField final : public Quantity {
 public:
  explicit MagneticField(const Sources& from)
      : Quantity("magnetic field",
                 components_of(from.model, from.model.flow.old.field, from.model.flow.mid.field)),
        from_(from) {}

  [[nodiscard]] Scale scale() const override {
    const Speeds& speeds = from_.flow.speeds();
    const double per_speed = std::sqrt(speeds.least_density / from_.model.flow.fluid.magnetism);
    // What a flow induces on a strong field matters as much as the energy that it holds.
    return {per_speed * std::min(speeds.flow_speed, 0.01 * speeds.alfven_speed),
            1e-14 * per_speed * std::max(speeds.alfven_speed, 1e-2 * from_.flow.peak_alfven_speed),
            3 * from_.flow.last_changes().field, 0, from_.stiff(from_.flow.diffusivities().field)};
  }

  [[nodiscard]] double negligible(const Speeds& speeds) const override {
    return 1e-11 * speeds.alfven_speed *
           std::sqrt(speeds.least_density / from_.model.flow.fluid.magnetism);
  }

  void blend(const Blend& blend) override {
    const Flow& f = from_.model.flow;
    Predictor::Factors factors = blend.factors();
    factors.aside *= -blend.stages[0].dt;
    factors.solutions[0] *= -blend.stages[0].lead * f.step.field_pace;
    double earlier = 0;
    for (int n = 3; n > 0; --n) {
      factors.solutions[n] =
          blend.weights[n] * blend.stages[n].lag() + earlier * blend.stages[n].dt;
      earlier += blend.weights[n];
    }
    for (int axis = f.normal().begin; axis < 3; ++axis) {
      from_.predictor.combine(axis - f.normal().begin, factors, {}, f.change[axis]);
    }
    from_.model.halo.fill(f.change, from_.model.surroundings.walls().electric, f.normal());
  }

  Field blended(int component) override {
    const Flow& f = from_.model.flow;
    take_curl(from_.model.mesh(), f.change, component, f.density_change);
    return f.density_change;
  }

 private:
  Sources from_;
};

}  // namespace

std::vector<std::unique_ptr<Quantity>> flow_quantities(Model& model, const FlowSolver& flow,
                                                       const Outlook& outlook,
                                                       std::vector<Predictor>& predictors) {
  std::vector<std::unique_ptr<Quantity>> all;
  all.push_back(std::make_unique<Density>(Sources{model, flow, outlook, predictors[0]}));
  all.push_back(
      std::make_unique<Velocity>(Sources{model, flow, outlook, predictors[velocity_group]}));
  if (model.flow.fluid.magnetism > 0) {
    all.push_back(std::make_unique<MagneticField>(
        Sources{model, flow, outlook, predictors[velocity_group + 1]}));
  }
  return all;
}

}  // namespace sotto
