#pragma once

// Ways to look at a Simulation through its public interface.

#include <gtest/gtest.h>

#include <functional>
#include <string>
#include <vector>

#include "sotto/simulation.hpp"
#include "support/checks.hpp"

namespace sotto {

/// Collects what a simulation tells the user.
class Notes {
 public:
  Notify sink() {
    return [this](const std::string& line) { lines_.push_back(line); };
  }
  [[nodiscard]] int containing(const std::string& part) const;

 private:
  std::vector<std::string> lines_;
};

Simulation run_to_end(const Case& problem, Notify notify = {});

/// The diagnostics of the initial state and of every step. A retried step fails the test.
std::vector<Diagnostics> history_of(const Case& problem);

using Measure = std::function<double(const Diagnostics&)>;
double largest(const std::vector<Diagnostics>& history, const Measure& measure);
/// The furthest that a value strays from its first.
double drift(const std::vector<Diagnostics>& history, const Measure& measure);
/// The values of a column of the history.
inline Measure column(const std::string& name) {
  return [name](const Diagnostics& row) { return row.column(name); };
}
/// Of the dynamic energy, less what was supplied.
double energy_drift(const std::vector<Diagnostics>& history);
double mean_iterations(const std::vector<Diagnostics>& history);

using Visit = std::function<void(const Shape&)>;
void for_points(const Shape& count, const Visit& visit);
inline double value_at(const Array& array, const Shape& at) { return array(at[0], at[1], at[2]); }

double largest_difference(const Array& a, const Array& b);

using Profile = std::function<double(double x, double y, double z)>;
double largest_error(const Simulation& simulation, const Case& problem, const std::string& field,
                     const Profile& exact);

/// Every field of `a` is within `tolerance` of that of `b`.
testing::AssertionResult same_fields(const Simulation& a, const Simulation& b, double tolerance);

}  // namespace sotto
