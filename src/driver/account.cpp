#include "driver/account.hpp"

namespace sotto {

void book_step(Account& account, Model& model, double iterated_background) {
  Flow& f = model.flow;
  const Exchange& exchange = account.exchange;
  const double dt = f.step.dt;

  // The volume mean of the energy equation, with the divergences left out: they sum to the wall
  // fluxes. Taken from the iteration, the mean pressure would be round-off divided by Ma^2.
  const double old_mean = account.mean_pressure;
  account.mean_pressure += dt * (f.fluid.gamma - 1) *
                           (exchange.viscous_heating + exchange.joule_heating -
                            exchange.expansion_work + exchange.damping_heating);
  account.midpoint_pressure = f.step.pressure_mean(old_mean, account.mean_pressure);
  const double dynamic = 1 + f.fluid.compressibility * account.mean_pressure;
  if (model.surroundings.heated()) account.heating = iterated_background - dynamic;
  const double background = dynamic + account.heating;
  account.background_rate = model.problem.time.steady ? 0 : (background - f.old.background) / dt;
  f.old.background = background;
  account.lag = dt - f.step.lead();

  account.energy_supplied += dt * exchange.forcing_work;
  account.heat_supplied += dt * exchange.heat_source;
  for (int axis = 0; axis < 3; ++axis) {
    for (const WallFlux& wall : account.walls[axis]) {
      account.energy_supplied += dt * wall.power / model.frame.length(axis);
      account.heat_supplied +=
          dt * f.fluid.conductivity * wall.conduction / model.frame.length(axis);
    }
  }
}

}  // namespace sotto
