#include "support/probes.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "case/order.hpp"

namespace sotto {

int Notes::containing(const std::string& part) const {
  const auto matches = [&](const std::string& line) { return line.find(part) != line.npos; };
  return static_cast<int>(std::count_if(lines_.begin(), lines_.end(), matches));
}

Simulation run_to_end(const Case& problem, Notify notify) {
  Simulation simulation(problem, std::move(notify));
  simulation.advance_to();
  return simulation;
}

std::vector<Diagnostics> history_of(const Case& problem) {
  Case strict = problem;
  strict.solver.max_retries = 0;
  Simulation simulation(strict);
  std::vector<Diagnostics> history{simulation.diagnostics()};
  while (!simulation.finished()) {
    simulation.step();
    history.push_back(simulation.diagnostics());
  }
  return history;
}

double largest(const std::vector<Diagnostics>& history, const Measure& measure) {
  double size = 0;
  for (const Diagnostics& row : history) keep_largest(size, measure(row));
  return size;
}

double drift(const std::vector<Diagnostics>& history, const Measure& measure) {
  const double first = measure(history.front());
  return largest(history, [&](const Diagnostics& row) { return measure(row) - first; });
}

double energy_drift(const std::vector<Diagnostics>& history) {
  return drift(history,
               [](auto& row) { return row.dynamic_energy - row.column("energy_supplied"); });
}

double mean_iterations(const std::vector<Diagnostics>& history) {
  double total = 0;
  for (const Diagnostics& row : history) total += row.iterations;
  return total / history.back().step;
}

void for_points(const Shape& count, const Visit& visit) {
  for (std::int64_t k = 0; k < count[2]; ++k) {
    for (std::int64_t j = 0; j < count[1]; ++j) {
      for (std::int64_t i = 0; i < count[0]; ++i) visit({i, j, k});
    }
  }
}

double largest_difference(const Array& a, const Array& b) {
  if (a.block.count != b.block.count) return infinity;
  double size = 0;
  for (std::size_t n = 0; n < a.values.size(); ++n) keep_largest(size, a.values[n] - b.values[n]);
  return size;
}

double largest_error(const Simulation& simulation, const Case& problem, const std::string& field,
                     const Profile& exact) {
  const Array array = simulation.field(field);
  std::array<std::vector<double>, 3> places;
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<double>& x = places[axis] = problem.grid[axis].faces(problem.constants);
    if (array.block.count[axis] > problem.grid[axis].cells) continue;
    x = cell_centres(x, is_wide(problem, axis));
  }
  double size = 0;
  for_points(array.block.count, [&](const Shape& at) {
    keep_largest(size,
                 value_at(array, at) - exact(places[0][at[0]], places[1][at[1]], places[2][at[2]]));
  });
  return size;
}

testing::AssertionResult same_fields(const Simulation& a, const Simulation& b, double tolerance) {
  for (const std::string& name : a.field_names()) {
    const double difference = largest_difference(a.field(name), b.field(name));
    if (difference > tolerance) {
      return testing::AssertionFailure() << name << " differs by " << difference;
    }
  }
  return testing::AssertionSuccess();
}

}  // namespace sotto
