#pragma once

#include <vector>

#include "solvers/anderson.hpp"

namespace sotto {

/// Tight enough that energy drifts by less than 1e-13 in a thousand steps.
inline constexpr double default_tolerance = 1e-13;

/// The size of an iteration's update.
struct Update {
  double relative;      ///< to the solution's own size
  double absolute;      ///< to the size whose rounding it shares
  double progress = 0;  ///< towards a steady state: the whole step's change, measured likewise
};

/// Unknowns in groups that evolve alike, such as the components of a vector.
using UnknownGroups = std::vector<std::vector<Unknown>>;

/// Equations that the Newton loop can solve.
class System {
 public:
  virtual ~System() = default;
  /// Brings ghosts and derived fields up to date after the unknowns were moved from outside.
  virtual void refresh() = 0;
  /// One approximate Newton update, with linear solves that reduce their residual by `reduction`.
  virtual Update relax(double reduction) = 0;
  [[nodiscard]] virtual UnknownGroups unknown_groups() const = 0;
  [[nodiscard]] std::vector<Unknown> unknowns() const;
  /// For each of those, what makes its update comparable with the others'.
  [[nodiscard]] virtual const std::vector<double>& weights() const = 0;
};

struct Goal {
  double tolerance;  ///< on the relative update
  /// Where round-off stops the update shrinking, an absolute update below this is accepted.
  double round_off;
  double reduction;  ///< or it is enough that the first update has shrunk by this
  int most_iterations;
  bool hard;  ///< plain relaxation is not expected to converge
};

struct Outcome {
  enum Status { converged, stalled, diverged, exhausted };
  Status status;
  int iterations;
  double update;
};

/// Relaxes until the goal is met. Anderson mixing joins in when convergence is slow.
Outcome converge(System& system, Anderson& anderson, const Goal& goal);

}  // namespace sotto
