#pragma once

// Numbers drawn from the histories of runs.

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "verify/run.hpp"

namespace sotto::verify {

inline constexpr double pi = 3.141592653589793;

/// Unlike std::max, it lets no NaN slip by.
inline double larger(double a, double b) { return std::isnan(b) ? b : std::max(a, b); }

/// The largest magnitude that a function or a member takes over some items.
template <class Items, class Measure>
double largest(const Items& items, Measure measure) {
  double result = 0;
  for (const auto& item : items) result = larger(result, std::abs(std::invoke(measure, item)));
  return result;
}

/// The order of convergence, from the errors before and after halving a step.
inline double observed_order(double coarse_error, double fine_error) {
  return std::log2(coarse_error / fine_error);
}
/// The same from the last two of a sequence of errors.
inline double observed_order(const std::vector<double>& errors) {
  return observed_order(errors.at(errors.size() - 2), errors.back());
}

/// The parabola through the three points nearest to `x`, there. `places` must rise.
double interpolate(const std::vector<double>& places, const std::vector<double>& values, double x);

/// K + M.
inline double flow_energy(const Diagnostics& row) {
  return row.kinetic_energy + row.magnetic_energy;
}

/// The furthest that a column strays from its first value.
double drift(const Run& run, double Diagnostics::*column);
double drift(const Run& run, const std::string& column);

/// The most by which the dynamic energy strays from what was supplied, over its largest value.
double budget_error(const Run& run);

/// Of the amplitude that an energy stands for, in the last step.
double last_growth_rate(const Run& run, double Diagnostics::*energy);

/// The mean number of iterations in a step.
double iterations_of(const Run& run);

/// How well a run kept what an ideal periodic flow conserves: the worst of all its steps.
struct Conservation {
  double mass;            ///< over its first value
  double momentum;        ///< any component, over sqrt(2 K) at the start
  double mean_field;      ///< any component, over the rms field at the start
  double total_energy;    ///< over its first value
  double dynamic_energy;  ///< over K + M at the start
  double entropy;
  double mass_residual;
  double field_divergence;
};
Conservation conservation_of(const Run& run);

}  // namespace sotto::verify
