#include "run/ledger.hpp"

#include <algorithm>
#include <cmath>

#include "sotto/error.hpp"

namespace sotto {
namespace {

/// Places in the list of invariants; the vectors take three each.
enum Invariant { mass = 0, momentum = 1, mean_field = 4, energy = 7, divergence = 8, count = 9 };

double supplied(const Diagnostics& state, const char* column) {
  for (const auto& [name, value] : state.extra) {
    if (name == column) return value;
  }
  return 0;
}

std::vector<double> invariants_of(const Diagnostics& state) {
  std::vector<double> values(count);
  values[mass] = state.mass - supplied(state, "mass_supplied");
  std::copy(state.momentum.begin(), state.momentum.end(), &values[momentum]);
  std::copy(state.flux.begin(), state.flux.end(), &values[mean_field]);
  values[energy] = state.dynamic_energy - supplied(state, "energy_supplied");
  values[divergence] = state.max_div_B;
  return values;
}

}  // namespace

bool is_driven(const Case& problem) {
  Case surroundings;
  surroundings.physics.flow = problem.physics.flow;
  surroundings.forcing = problem.forcing;
  surroundings.boundary = problem.boundary;
  return to_toml(surroundings) != to_toml(Case());
}

std::vector<double> required_numbers(StateReader& saved, const std::string& name) {
  auto numbers = saved.read_numbers(name);
  if (!numbers) throw Error("the checkpoint has no dataset '" + name + "'");
  return std::move(*numbers);
}

Ledger::Ledger(const Case& problem, const Diagnostics& initial)
    : driven_(is_driven(problem)),
      invariants_at_start_(invariants_of(initial)),
      largest_changes_(count),
      energy_at_start_(initial.kinetic_energy + initial.magnetic_energy) {
  invariants_at_start_[divergence] = 0;  // it is judged against zero, not against its first value
  record_state(initial);
}

Ledger::Ledger(const Case& problem, StateReader& saved)
    : driven_(is_driven(problem)),
      invariants_at_start_(required_numbers(saved, "run/invariants_at_start")),
      largest_changes_(required_numbers(saved, "run/largest_changes")) {
  const auto energies = required_numbers(saved, "run/energy_scale");
  energy_at_start_ = energies.at(0);
  energy_at_peak_ = energies.at(1);
  const auto effort = required_numbers(saved, "run/effort");
  effort_ = {effort.at(0), std::llround(effort.at(1)), std::llround(effort.at(2)),
             std::llround(effort.at(3))};
}

void Ledger::save(StateWriter& writer) const {
  writer.write_numbers("run/invariants_at_start", invariants_at_start_);
  writer.write_numbers("run/largest_changes", largest_changes_);
  writer.write_numbers("run/energy_scale", {energy_at_start_, energy_at_peak_});
  writer.write_numbers("run/effort", {effort_.seconds, static_cast<double>(effort_.iterations),
                                      static_cast<double>(effort_.krylov_iterations),
                                      static_cast<double>(effort_.retries)});
}

void Ledger::record_state(const Diagnostics& now) {
  const auto values = invariants_of(now);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double change = std::abs(values[i] - invariants_at_start_.at(i));
    largest_changes_.at(i) = std::max(largest_changes_.at(i), change);
  }
  energy_at_peak_ = std::max(energy_at_peak_, now.kinetic_energy + now.magnetic_energy);
}

void Ledger::record_step(const StepReport& report, double seconds) {
  effort_.seconds += seconds;
  effort_.iterations += report.iterations;
  effort_.krylov_iterations += report.krylov_iterations;
  effort_.retries += report.retries;
}

Ledger::EnergyScale Ledger::energy_scale() const {
  if (energy_at_start_ > 0 && !driven_) return EnergyScale::start;
  constexpr double at_rest = 1e-20;
  return energy_at_peak_ > at_rest ? EnergyScale::peak : EnergyScale::none;
}

Drifts Ledger::drifts() const {
  const auto largest_of_three = [&](int first) {
    return *std::max_element(&largest_changes_[first], &largest_changes_[first + 3]);
  };
  Drifts drifts{largest_changes_[mass] / invariants_at_start_[mass], largest_of_three(momentum),
                largest_of_three(mean_field), largest_changes_[energy],
                largest_changes_[divergence]};
  if (energy_scale() == EnergyScale::start) drifts.dynamic_energy /= energy_at_start_;
  if (energy_scale() == EnergyScale::peak) drifts.dynamic_energy /= energy_at_peak_;
  return drifts;
}

}  // namespace sotto
