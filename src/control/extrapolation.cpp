#include "control/extrapolation.hpp"

#include <cmath>

namespace sotto {
namespace {

/// The weights with which the first `count` midpoints of 1, t, t^2 and so on sum to `moments`.
/// Time counts from the old level, in units of this step.
Blend matching(const Stages& stages, int count, const std::array<double, 4>& moments) {
  // Row n holds the midpoints' values of t^n, and then what their sum should be.
  std::array<std::array<double, 5>, 4> rows{};
  double end = 1;
  for (int k = 0; k < count; ++k) {
    const double begin = end - stages[k].dt / stages[0].dt;
    const double weight = stages[k].lead / stages[k].dt;
    for (int n = 0; n < count; ++n) {
      rows[n][k] = (1 - weight) * std::pow(begin, n) + weight * std::pow(end, n);
    }
    rows[k][4] = moments[k];
    end = begin;
  }
  // The pivots are divided differences of distinct times, so none vanishes.
  for (int pivot = 0; pivot < count; ++pivot) {
    for (int n = 0; n < count; ++n) {
      const double factor = n == pivot ? 0 : rows[n][pivot] / rows[pivot][pivot];
      for (int k = 0; k < 5; ++k) rows[n][k] -= factor * rows[pivot][k];
    }
  }
  Blend blend{stages};
  for (int k = 0; k < count; ++k) blend.weights[k] = rows[k][4] / rows[k][k];
  return blend;
}

}  // namespace

Blend midpoint_error(const Stages& stages) { return matching(stages, 4, {0, 0, 0, 0.5}); }
Blend euler_error(const Stages& stages) { return matching(stages, 3, {0, 0, 1}); }
Blend ringing(const Stages& stages) { return matching(stages, 3, {1, 0, 0}); }

}  // namespace sotto
