#include "verify/measures.hpp"

#include <array>

namespace sotto::verify {
namespace {

double vector_drift(const Run& run, std::array<double, 3> Diagnostics::*columns) {
  return largest(std::array{0, 1, 2}, [&](int axis) {
    return largest(run.history(), [&](const Diagnostics& row) {
      return (row.*columns)[axis] - (run.first().*columns)[axis];
    });
  });
}

}  // namespace

double drift(const Run& run, double Diagnostics::*column) {
  return largest(run.history(),
                 [&](const Diagnostics& row) { return row.*column - run.first().*column; });
}

double drift(const Run& run, const std::string& column) {
  const double first = run.first().column(column);
  return largest(run.history(), [&](const Diagnostics& row) { return row.column(column) - first; });
}

double interpolate(const std::vector<double>& places, const std::vector<double>& values, double x) {
  const auto nearer = [&](double a, double b) { return std::abs(a - x) < std::abs(b - x); };
  const std::size_t middle =
      std::min_element(places.begin() + 1, places.end() - 1, nearer) - places.begin();
  double sum = 0;
  for (std::size_t n = middle - 1; n <= middle + 1; ++n) {
    double term = values.at(n);
    for (std::size_t m = middle - 1; m <= middle + 1; ++m) {
      if (m != n) term *= (x - places[m]) / (places[n] - places[m]);
    }
    sum += term;
  }
  return sum;
}

double budget_error(const Run& run) {
  const auto unexplained = [&](const Diagnostics& row) {
    return row.dynamic_energy - row.column("energy_supplied") - run.first().dynamic_energy;
  };
  return largest(run.history(), unexplained) / largest(run.history(), &Diagnostics::dynamic_energy);
}

double last_growth_rate(const Run& run, double Diagnostics::*energy) {
  const Diagnostics& before = run.history().at(run.history().size() - 2);
  return std::log(run.last().*energy / before.*energy) / (2 * run.last().dt);
}

double iterations_of(const Run& run) {
  double sum = 0;
  for (const Diagnostics& row : run.history()) sum += row.iterations;
  return sum / static_cast<double>(run.last().step);
}

Conservation conservation_of(const Run& run) {
  const Diagnostics& start = run.first();
  const double rms_field = run.problem().physics.alfven * std::sqrt(2 * start.magnetic_energy);
  Conservation errors{};
  errors.mass = drift(run, &Diagnostics::mass) / start.mass;
  errors.momentum = vector_drift(run, &Diagnostics::momentum) / std::sqrt(2 * start.kinetic_energy);
  errors.mean_field = vector_drift(run, &Diagnostics::flux) / rms_field;
  errors.total_energy = drift(run, &Diagnostics::total_energy) / start.total_energy;
  errors.dynamic_energy = drift(run, &Diagnostics::dynamic_energy) / flow_energy(start);
  errors.entropy = drift(run, &Diagnostics::entropy);
  errors.mass_residual = largest(run.history(), &Diagnostics::mass_residual);
  errors.field_divergence = largest(run.history(), &Diagnostics::max_div_B);
  return errors;
}

}  // namespace sotto::verify
