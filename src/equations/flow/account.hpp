#pragma once

#include "diagnostics/exchange.hpp"
#include "diagnostics/wall_flux.hpp"
#include "equations/archive.hpp"

namespace sotto {

/// The budgets of the gas: the numbers that it carries from step to step beside its fields.
struct Account {
  // The background is 1 + heating + gamma Ma^2 mean_pressure. Kept apart, neither part is lost
  // beside the other at any Mach number.
  double mean_pressure = 0;  ///< from work and dissipation
  double heating = 0;        ///< from walls and sources
  double background_rate = 0;
  double initial_mass = 0;

  // Of the last step.
  double midpoint_pressure = 0;  ///< the mean
  double mass_residual = 0;
  Exchange exchange;
  WallFluxes walls;
  double bulk_temperature = 0;

  // Since the start.
  double energy_supplied = 0;
  double heat_supplied = 0;

  /// The volume mean of the energy equation, with the divergences left out: they sum to the wall
  /// fluxes. Taken from the iteration, the mean pressure would be round-off divided by Ma^2.
  [[nodiscard]] double pressure_gain(const Conditions& now) const;

  /// Enters a step whose exchange and wall fluxes are measured. Takes the old level's background
  /// and the iteration's value for the new one, and returns the true one.
  double book_step(const Model& model, double old_background, double iterated_background);

  void transfer(Archive& archive, bool has_walls);
};

}  // namespace sotto
