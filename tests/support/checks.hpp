#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <limits>

namespace sotto {

inline constexpr double pi = 3.14159265358979323846;

/// Keeps the largest size seen. Unlike std::max, it does not let a NaN slip by.
inline void keep_largest(double& largest, double value) {
  if (std::isnan(value)) largest = std::numeric_limits<double>::infinity();
  if (std::abs(value) > largest) largest = std::abs(value);
}

/// The errors are those before and after the cells, or the steps, were refined.
inline testing::AssertionResult has_order(double order, double coarse, double fine,
                                          double refinement = 2) {
  const double measured = std::log(coarse / fine) / std::log(refinement);
  if (std::abs(measured - order) < 0.2) return testing::AssertionSuccess();
  return testing::AssertionFailure()
         << "errors of " << coarse << " and " << fine << " give order " << measured;
}

/// Names the instances of a test that runs in one, two and three dimensions.
inline std::string dimension_name(const testing::TestParamInfo<int>& info) {
  return std::to_string(info.param) + "D";
}

}  // namespace sotto
