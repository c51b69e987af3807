#include "driver/failure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "operators/arithmetic.hpp"

namespace sotto {
namespace {

std::string likely_cause(const Model& model, double mach) {
  if (model.flow.old.background < 0.1) {
    return "The gas has lost nearly all its heat. Check forcing.heat_source and the walls' "
           "heat_flux.";
  }
  if (mach > 0.8) {
    return fmt::format(
        "The local Mach number has reached {:.2f}, so a shock is the likely cause, and the scheme "
        "captures none. Try a lower physics.mach, or more viscosity on a finer grid.",
        mach);
  }
  return "The likely cause is a layer thinner than the grid, or too long a step. Try more cells, "
         "lower Reynolds numbers, or a smaller time.dt or time.cfl.";
}

std::string name_of(const Unknown& unknown, const Frame& frame) {
  std::string name = unknown.name;
  std::replace(name.begin(), name.end(), '_', ' ');
  return unknown.component < 0 ? name : name + " " + frame.name(unknown.component);
}

/// Where the midpoint makes the new level of density or of rho T negative, if it does.
std::optional<std::string> find_negative(const Model& model) {
  const Flow& f = model.flow;
  const Field& level = f.density_change;
  const auto least = [&](const Field& old, const Field& mid, const TimeMean& mean) {
    copy(old, level);
    rescale(level, 1 - mean.inverse_weight);
    add(mean.inverse_weight, mid, level);
    return find_extreme(model.mesh(), level, -1);
  };
  const Extreme density = least(f.old.density, f.mid.density, f.step.mean);
  if (density.value <= 0) {
    return fmt::format("the density fell to {:.3g} in {}", density.value,
                       model.frame.describe(density.cell));
  }
  const Extreme pressure = least(f.old.pressure, f.mid.pressure, f.step.pressure_mean);
  const double background = f.step.mean.new_level(f.old.background, f.mid.background);
  if (background + f.fluid.compressibility * pressure.value <= 0) {
    return fmt::format("the temperature fell to zero in {}", model.frame.describe(pressure.cell));
  }
  return std::nullopt;
}

/// Where a property's formula has no positive value, if there is such a place.
std::optional<Failure> find_bad_property(const Model& model) {
  const Flow& f = model.flow;
  for (const auto& [name, field] :
       {std::pair{"viscosity", f.viscosity}, {"conductivity", f.conductivity}}) {
    if (!field.exists()) continue;
    const Extreme worst = find_extreme(model.mesh(), field, 1);
    if (!std::isnan(worst.value)) continue;
    return Failure{
        fmt::format("the {} is not positive in {}", name, model.frame.describe(worst.cell)),
        fmt::format("Check physics.{} at the temperatures that the flow reaches.", name)};
  }
  return std::nullopt;
}

/// The unknown that a further relaxation changes most, and where.
std::string find_restless(Model& model, System& system) {
  const std::vector<Unknown> unknowns = system.unknowns();
  std::vector<std::vector<double>> before;
  before.reserve(unknowns.size());
  for (const Unknown& unknown : unknowns) before.push_back(download(unknown.field.values));
  system.relax(0.1);

  const Field& change = model.flow.density_change;
  double largest = -1;
  std::string place;
  for (std::size_t n = 0; n < unknowns.size(); ++n) {
    upload(before[n], change.values);
    add(-1, unknowns[n].field, change);
    for (const double sign : {1.0, -1.0}) {
      const Extreme extreme = find_extreme(model.mesh(), change, sign);
      const double size =
          std::isnan(extreme.value) ? infinity : std::abs(extreme.value) * system.weights()[n];
      if (size <= largest) continue;
      largest = size;
      place = fmt::format("the {} {} in {}", name_of(unknowns[n], model.frame),
                          size == infinity ? "is NaN" : "changed most",
                          model.frame.describe(extreme.cell));
    }
  }
  return place;
}

}  // namespace

Failure explain_iteration(Model& model, System& system, const Outcome& outcome, double mach) {
  const char* verb = outcome.status == Outcome::diverged  ? "diverged"
                     : outcome.status == Outcome::stalled ? "stalled"
                                                          : "had not converged";
  const std::string summary =
      fmt::format("the iteration {} after {} iterations, with an update of {:.1e}", verb,
                  outcome.iterations, outcome.update);
  if (const std::optional<Failure> property = find_bad_property(model)) return *property;
  const std::optional<std::string> negative = find_negative(model);
  const std::string place = negative ? *negative : find_restless(model, system);

  std::string advice = likely_cause(model, mach);
  if (outcome.status == Outcome::stalled && outcome.update < 1e-9) {
    advice = "That is the limit of round-off for this case. Try a larger solver.tolerance.";
  } else if (outcome.status == Outcome::exhausted && !negative) {
    advice =
        "Try a larger solver.max_iterations or solver.mixing_depth, or a smaller time.dt or "
        "time.cfl.";
  }
  return {summary + "; " + place, advice};
}

Failure explain_sign(Model& model, double mach) {
  return {find_negative(model).value_or("the new state is not finite"), likely_cause(model, mach)};
}

}  // namespace sotto
