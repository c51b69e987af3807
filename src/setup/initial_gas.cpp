// The initial density, pressure and temperature.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "diagnostics/derived.hpp"
#include "operators/arithmetic.hpp"
#include "physics/start.hpp"
#include "setup/initial_state.hpp"
#include "setup/projection.hpp"
#include "sotto/error.hpp"

namespace sotto {

InitialState::Means InitialState::set_gas(State& state, const std::function<void()>& accelerate,
                                          const std::array<Field, 2>& spare) {
  const Frame& frame = model_->frame;
  const Mesh& mesh = model_->mesh();
  const Fluid& fluid = model_->now.fluid;
  bool has_pressure = read("pressure", in_cells, state.pressure);
  if (!has_pressure && initial_->pressure) {
    frame.sample(frame.compile("initial.pressure", *initial_->pressure), in_cells, state.pressure);
    has_pressure = true;
  }
  const double mean_pressure = mean(mesh, state.pressure);
  rescale(state.pressure, 1, -mean_pressure);
  state.background = 1 + fluid.compressibility * mean_pressure;

  const Field temperature = set_density(state, spare[0]);
  if (file_holds("density") && file_holds("temperature")) {
    has_pressure = match_temperature(state, has_pressure);
  }
  const double unsettled =
      has_pressure ? 0 : balance_pressure(state, accelerate, temperature, spare[1]);

  const std::string too_low =
      fmt::format("initial.pressure{} is too low for this Mach number: 1 + gamma Ma^2 p leaves ",
                  has_pressure ? "" : ", as balanced,");
  require_positive(state.density, too_low + "a density that");
  compute_temperature(mesh, fluid, state, model_->scratch);
  require_positive(model_->scratch, too_low + "a temperature that");
  if (!(unsettled < 1e-9)) {
    model_->remarks.warn(
        "balance", fmt::format("the initial pressure could not be balanced at this temperature: "
                               "the density was still changing by {:.1e} of its mean, so the run "
                               "starts with sound. Give initial.density, or initial.pressure",
                               unsettled));
  }
  return {mean_pressure, heating_};
}

/// Returns the temperature, if the density follows from that.
Field InitialState::set_density(const State& state, const Field& temperature) {
  const Frame& frame = model_->frame;
  const Fluid& fluid = model_->now.fluid;
  if (initial_->temperature && file_holds("density") && !file_holds("temperature")) {
    model_->remarks.note("initial.temperature is not used, since initial.file gives the density");
  } else if (initial_->density && file_holds("temperature") && !file_holds("density")) {
    model_->remarks.note("initial.density is not used, since initial.file gives the temperature");
  }

  if (read("density", in_cells, state.density)) {
    require_positive(state.density, "initial.file: density");
    return {};
  }
  if (read("temperature", in_cells, temperature)) {
    require_positive(temperature, "initial.file: temperature");
  } else if (initial_->temperature) {
    frame.sample(frame.compile("initial.temperature", *initial_->temperature), in_cells,
                 temperature);
    require_positive(temperature, "initial.temperature");
  } else {
    frame.sample(frame.compile("initial.density", initial_->density.value_or(1)), in_cells,
                 state.density);
    require_positive(state.density, "initial.density");
    return {};
  }
  density_from_temperature(model_->mesh(), fluid, temperature, state);
  return temperature;
}

/// A file with both density and temperature fixes rho T. Its mean tells of past heating, and the
/// rest must be the pressure's. Returns whether there is a pressure now.
bool InitialState::match_temperature(State& state, bool has_pressure) {
  constexpr double single_precision = 1e-6;
  const Mesh& mesh = model_->mesh();
  const Fluid& fluid = model_->now.fluid;
  const Field& excess = model_->scratch;
  model_->frame.from_array(file_->read_total_pressure(model_->frame.block(in_cells)), in_cells,
                           excess);
  require_positive(excess, "initial.file: density times temperature");
  // The mean of a small difference is free of the rounding of a long sum.
  rescale(excess, 1, -state.background);
  const double heating = mean(mesh, excess);
  if (std::abs(heating) > 1e-14) heating_ = heating;
  state.background += heating_;
  rescale(excess, 1, -heating);
  add(-fluid.compressibility, state.pressure, excess);
  const double mismatch = largest_size(mesh, excess) / state.background;
  if (mismatch < single_precision) return has_pressure;

  if (has_pressure) {
    model_->remarks.warn(
        "gas law",
        fmt::format("initial.file: its temperature is off by up to {:.1e} of itself from what the "
                    "gas law gives at this Mach number. The density and pressure are kept, and of "
                    "the temperature only the mean of rho T",
                    mismatch));
  } else if (fluid.compressibility > 0) {
    add(1 / fluid.compressibility, excess, state.pressure);
    model_->remarks.note("initial.file: the pressure is that of its density and temperature");
  } else {
    throw InputError(
        fmt::format("initial.file: density times temperature varies by {:.1e} of its mean, but "
                    "must be uniform at physics.mach = 0; give only one of the two",
                    mismatch));
  }
  return true;
}

/// The pressure that keeps div u as it is. At a given temperature the density follows the pressure,
/// so that takes a few rounds. Returns by what part of its mean the last one changed the density.
double InitialState::balance_pressure(const State& state, const std::function<void()>& accelerate,
                                      const Field& temperature, const Field& before) {
  const Mesh& mesh = model_->mesh();
  const Fluid& fluid = model_->now.fluid;
  Helmholtz& poisson = model_->pressure_solver;
  const bool density_follows = temperature.exists() && fluid.compressibility > 0;
  constexpr int most_rounds = 200;
  double last = infinity;
  Projection projection;
  for (int round = 0; round < most_rounds; ++round) {
    copy(state.density, before);
    accelerate();
    set_poisson_equation(mesh, state.density, poisson.equation());
    poisson.prepare(true);
    projection = project(model_->domain(), poisson, model_->scratch_vector, model_->walls().slip,
                         state.density, state.pressure);
    rescale(state.pressure, 1, -mean(mesh, state.pressure));
    if (!density_follows) break;
    density_from_temperature(mesh, fluid, temperature, state);
    require_positive(state.density,
                     "initial.pressure could not be balanced at this temperature, since it varies "
                     "too much for this Mach number; give initial.density, or initial.pressure. "
                     "A trial density");
    if (!(projection.change > 0 && (projection.change < last || round < 5))) break;
    last = projection.change;
  }
  report_imbalance(model_->remarks, "acceleration", projection.imbalance);
  copy(state.density, model_->scratch);
  add(-1, before, model_->scratch);
  return largest_size(mesh, model_->scratch) / mean(mesh, state.density);
}

void InitialState::require_positive(const Field& field, const std::string& what) const {
  const Extreme least = find_extreme(model_->mesh(), field, -1);
  if (least.value > 0) return;
  throw InputError(fmt::format("{} must be positive, but is {:g} in {}", what, least.value,
                               model_->frame.describe(least.cell)));
}

}  // namespace sotto
