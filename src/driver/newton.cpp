#include "driver/newton.hpp"

#include <cmath>
#include <limits>

namespace sotto {
namespace {

/// One multigrid cycle mostly reaches this. Mixing needs more: it takes each relaxation for the
/// same linear map.
constexpr double plain_reduction = 0.25;
constexpr double mixed_reduction = 0.02;
/// Mixing doubles the cost of an iteration, so it pays only above this ratio of updates.
constexpr double slow_ratio = 0.45;

}  // namespace

std::vector<Unknown> System::unknowns() const {
  std::vector<Unknown> all;
  for (const auto& group : unknown_groups()) all.insert(all.end(), group.begin(), group.end());
  return all;
}

Outcome converge(System& system, Anderson& anderson, const Goal& goal) {
  const bool may_mix = anderson.depth() > 0;
  bool mixing = may_mix && goal.hard;
  anderson.restart();
  system.refresh();

  double first = 0;
  double first_size = 0;
  double last = std::numeric_limits<double>::infinity();
  double best = last;
  int since_progress = 0;
  for (int iteration = 1;; ++iteration) {
    if (mixing) anderson.remember();
    const auto [size, absolute, progress] =
        system.relax(mixing ? mixed_reduction : plain_reduction);
    if (iteration == 1) first = absolute;
    if (iteration == 1) first_size = size;
    if (!std::isfinite(size) || absolute > 1e4 * first + 1)
      return {Outcome::diverged, iteration, size};
    if (size < goal.tolerance || size < goal.reduction * (progress > 0 ? progress : first_size)) {
      return {Outcome::converged, iteration, size};
    }

    since_progress = size < 0.8 * best ? 0 : since_progress + 1;
    if (since_progress == 0) best = size;
    const bool near_round_off = absolute < goal.round_off;
    if (near_round_off && since_progress > (mixing ? 3 : 1)) {
      return {Outcome::converged, iteration, size};
    }
    if (since_progress > 15 + 2 * anderson.depth()) return {Outcome::stalled, iteration, size};
    if (iteration == goal.most_iterations) return {Outcome::exhausted, iteration, size};

    if (mixing && anderson.mix(system.weights())) system.refresh();
    mixing = mixing || (may_mix && iteration > 2 && !near_round_off && size > slow_ratio * last);
    last = size;
  }
}

}  // namespace sotto
