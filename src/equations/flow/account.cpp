#include "equations/flow/account.hpp"

namespace sotto {

double Account::pressure_gain(const Conditions& now) const {
  return now.step.dt * (now.fluid.gamma - 1) *
         (exchange.viscous_heating + exchange.joule_heating - exchange.expansion_work +
          exchange.damping_heating + exchange.numerical_heating);
}

double Account::book_step(const Model& model, double old_background, double iterated_background) {
  const Fluid& fluid = model.now.fluid;
  const Step& step = model.now.step;
  const double dt = step.dt;

  const double supplied_before = heat_supplied;
  energy_supplied += dt * exchange.forcing_work;
  heat_supplied += dt * exchange.heat_source;
  for (int axis = 0; axis < 3; ++axis) {
    for (const WallFlux& wall : walls[axis]) {
      energy_supplied += dt * wall.power / model.frame.length(axis);
      heat_supplied += dt * fluid.conductivity * wall.conduction / model.frame.length(axis);
    }
  }

  const double old_mean = mean_pressure;
  if (old_background == 0) {
    // A deep layer's pressure is absolute, and holds all changes itself.
    if (!model.marching()) heating += heat_supplied - supplied_before;
    mean_pressure = -(1 + heating) / fluid.compressibility;
    midpoint_pressure = step.pressure_mean(old_mean, mean_pressure);
    return 0;
  }

  mean_pressure += pressure_gain(model.now);
  midpoint_pressure = step.pressure_mean(old_mean, mean_pressure);
  const double dynamic = 1 + fluid.compressibility * mean_pressure;
  const bool gains_heat = model.surroundings.heated() || !model.surroundings.openings().empty();
  if (gains_heat && !fluid.liquid) heating = iterated_background - dynamic;
  const double background = dynamic + heating;
  background_rate = model.marching() ? 0 : (background - old_background) / dt;
  return background;
}

void Account::transfer(Archive& archive, bool has_walls) {
  archive.number("mean_pressure", mean_pressure);
  archive.number("heating", heating);
  archive.number("background_rate", background_rate);
  archive.number("initial_mass", initial_mass);
  archive.number("midpoint_mean_pressure", midpoint_pressure);
  archive.number("mass_residual", mass_residual);
  archive.number("expansion_work", exchange.expansion_work);
  archive.number("viscous_heating", exchange.viscous_heating);
  archive.number("joule_heating", exchange.joule_heating);
  archive.number("lorentz_work", exchange.lorentz_work);
  archive.number("forcing_work", exchange.forcing_work);
  archive.number("heat_source", exchange.heat_source);
  archive.optional("damping_heating", {&exchange.damping_heating});
  archive.optional("numerical_heating", {&exchange.numerical_heating});
  for (int wall = 0; wall < 6 && has_walls; ++wall) {
    WallFlux& flux = walls[wall / 2][wall % 2];
    const std::string prefix = "wall_" + std::to_string(wall);
    archive.number(prefix + "_conduction", flux.conduction);
    archive.number(prefix + "_power", flux.power);
    archive.number(prefix + "_first_shear", flux.shear[0]);
    archive.number(prefix + "_second_shear", flux.shear[1]);
    archive.optional(prefix + "_temperature", {&flux.temperature});
  }
  archive.optional("bulk_temperature", {&bulk_temperature});
  archive.number("energy_supplied", energy_supplied);
  archive.number("heat_supplied", heat_supplied);
}

}  // namespace sotto
