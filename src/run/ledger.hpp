#pragma once

#include <vector>

#include "io/summary.hpp"
#include "sotto/diagnostics.hpp"
#include "sotto/simulation.hpp"

namespace sotto {

/// Whether walls or forcing can pass momentum and energy to the fluid.
bool is_driven(const Case& problem);

/// The accounts of a run from step 0 on, which checkpoints carry: its drifts and its cost.
class Ledger {
 public:
  /// K + M is the measure of energy: at the start, or at its peak if the flow is driven or starts
  /// from nothing.
  enum class EnergyScale { start, peak, none };

  Ledger(const Case& problem, const Diagnostics& initial);
  Ledger(const Case& problem, StateReader& saved);
  void save(StateWriter& writer) const;

  void record_state(const Diagnostics& now);
  void record_step(const StepReport& report, double seconds);

  [[nodiscard]] Drifts drifts() const;
  [[nodiscard]] const Effort& effort() const { return effort_; }
  [[nodiscard]] EnergyScale energy_scale() const;

 private:
  bool driven_;
  std::vector<double> invariants_at_start_;
  std::vector<double> largest_changes_;
  double energy_at_start_ = 0;
  double energy_at_peak_ = 0;
  Effort effort_;
};

/// Numbers that every checkpoint has. Throws Error if this one does not.
std::vector<double> required_numbers(StateReader& saved, const std::string& name);

}  // namespace sotto
