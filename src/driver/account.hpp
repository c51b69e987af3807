#pragma once

#include <string>

#include "diagnostics/exchange.hpp"
#include "diagnostics/wall_flux.hpp"
#include "setup/model.hpp"

namespace sotto {

/// The numbers that a run carries from step to step beside its fields and its clock.
struct Account {
  // The mean of rho T is 1 + heating + gamma Ma^2 mean_pressure. Kept apart, neither part is lost
  // beside the other at any Mach number.
  double mean_pressure = 0;  ///< from work and dissipation
  double heating = 0;        ///< from walls and sources
  double background_rate = 0;
  double initial_mass = 0;

  // Of the last step.
  double midpoint_pressure = 0;  ///< the mean
  double iterations = 0;
  double mass_residual = 0;
  double fastest_change = 0;
  double lag = 0;  ///< from its midpoint to its end
  Exchange exchange;
  WallFluxes walls;

  // Since the start.
  double energy_supplied = 0;
  double heat_supplied = 0;

  double ringing_steps = 0;
  double warned_of_shocks = 0;

  /// Calls `visit(name, number)` for each.
  template <class Visit>
  void visit(const Visit& visit) {
    visit("mean_pressure", mean_pressure);
    visit("heating", heating);
    visit("background_rate", background_rate);
    visit("initial_mass", initial_mass);
    visit("midpoint_mean_pressure", midpoint_pressure);
    visit("iterations", iterations);
    visit("mass_residual", mass_residual);
    visit("fastest_change", fastest_change);
    visit("lag", lag);
    visit("expansion_work", exchange.expansion_work);
    visit("viscous_heating", exchange.viscous_heating);
    visit("joule_heating", exchange.joule_heating);
    visit("lorentz_work", exchange.lorentz_work);
    visit("forcing_work", exchange.forcing_work);
    visit("heat_source", exchange.heat_source);
    for (int wall = 0; wall < 6; ++wall) {
      WallFlux& flux = walls[wall / 2][wall % 2];
      const std::string prefix = "wall_" + std::to_string(wall);
      visit(prefix + "_conduction", flux.conduction);
      visit(prefix + "_power", flux.power);
      visit(prefix + "_first_shear", flux.shear[0]);
      visit(prefix + "_second_shear", flux.shear[1]);
    }
    visit("energy_supplied", energy_supplied);
    visit("heat_supplied", heat_supplied);
    visit("ringing_steps", ringing_steps);
    visit("warned_of_shocks", warned_of_shocks);
  }
};

/// Enters a step whose exchange and wall fluxes are measured, and sets the old level's background
/// to that of the new level. `iterated_background` is the iteration's value for it.
void book_step(Account& account, Model& model, double iterated_background);

}  // namespace sotto
