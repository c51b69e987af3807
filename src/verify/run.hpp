#pragma once

#include <array>
#include <string>
#include <vector>

#include "sotto/simulation.hpp"

namespace sotto::verify {

/// A simulation, with the diagnostics of every step that it has taken.
class Run {
 public:
  /// `progress` gets a line now and then, if the run is long.
  Run(std::string name, const Case& problem, Notify progress);

  /// Steps until `time`, or until the case is finished.
  void advance_to(double time = infinity);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const Case& problem() const { return simulation_.problem(); }
  [[nodiscard]] const Simulation& simulation() const { return simulation_; }
  [[nodiscard]] Array field(const std::string& name) const { return simulation_.field(name); }
  /// The positions of the faces along an axis.
  [[nodiscard]] const std::vector<double>& faces(int axis) const { return faces_.at(axis); }

  [[nodiscard]] const std::vector<Diagnostics>& history() const { return history_; }
  [[nodiscard]] const Diagnostics& first() const { return history_.front(); }
  [[nodiscard]] const Diagnostics& last() const { return history_.back(); }

 private:
  std::string name_;
  Notify progress_;
  Simulation simulation_;
  std::array<std::vector<double>, 3> faces_;
  std::vector<Diagnostics> history_;
};

}  // namespace sotto::verify
