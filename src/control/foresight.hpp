#pragma once

#include <array>
#include <string>
#include <vector>

#include "setup/surroundings.hpp"

namespace sotto {

/// Looks ahead at the formulas that depend on time. A step takes them at one instant, and would
/// not notice a pulse. They are sampled at points of the whole grid, so all ranks see the same.
class Foresight {
 public:
  Foresight(const Case& problem, const std::vector<Surroundings::Changing>& formulas, double start);

  [[nodiscard]] bool idle() const { return signals_.empty(); }

  /// The longest step up to `dt` whose middle stands for all of it, within `tolerance` of each
  /// formula's range. It ends at a jump, if there is one.
  [[nodiscard]] double longest_step(double time, double dt, double tolerance) const;
  /// Notes the ranges that the formulas cover in a step. Returns the key of one that rises and
  /// falls within it, by more than `tolerance` of its range, or else nothing.
  std::string pass(double time, double dt, double tolerance);

  [[nodiscard]] bool jumps(double from, double to) const;
  /// The key of a formula that will still change by more than `tolerance` of its range, up to the
  /// time `end`, which may be infinite; or else nothing.
  [[nodiscard]] std::string unsettled(double time, double end, double tolerance) const;

  std::vector<double*> numbers();

 private:
  struct Signal {
    const FieldFormula* formula;
    std::vector<std::array<double, 3>> points;
    int samples = 0;   ///< in a step
    double range = 0;  ///< how far it has moved so far
  };
  /// What a formula does in an interval: the largest over its points.
  struct Course {
    double miss = 0;  ///< of its value in the middle, against its mean; infinite if it has none
    double range = 0;
    double net_change = 0;
    double jump = 0;  ///< between two samples
  };

  static Course follow(const Signal& signal, double from, double to, int samples);

  std::vector<Signal> signals_;
  double start_;
};

}  // namespace sotto
