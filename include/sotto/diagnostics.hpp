#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace sotto {

/// One row of history.csv; docs/outputs.md defines each value. Volume means unless named otherwise.
struct Diagnostics {
  std::int64_t step = 0;
  double time = 0;
  double dt = 0;
  int iterations = 0;
  double mass = 0;
  std::array<double, 3> momentum{};
  std::array<double, 3> flux{};
  double kinetic_energy = 0;
  double magnetic_energy = 0;
  double dynamic_energy = 0;
  double total_energy = 0;
  double entropy = 0;
  double cross_helicity = 0;
  double magnetic_helicity = 0;
  double mean_square_vorticity = 0;
  double mean_square_current = 0;
  double viscous_heating = 0;
  double joule_heating = 0;
  double lorentz_work = 0;
  double pressure_work_min = 0;
  double pressure_work_max = 0;
  double density_min = 0;
  double density_max = 0;
  double max_div_B = 0;
  double max_div_A = 0;
  double mass_residual = 0;
  double expansion_work = 0;
  double mean_pressure = 0;
  double max_mach = 0;
  /// Columns that only some cases have, such as each wall's heat flow.
  std::vector<std::pair<std::string, double>> extra;
  double damping_heating = 0;
  double time_error = 0;
  double roughness = 0;

  /// Every value under its column's name, in the order of the file.
  [[nodiscard]] std::vector<std::pair<std::string, double>> columns() const;
  /// The value of one column. Throws InputError if this case has none of that name.
  [[nodiscard]] double column(const std::string& name) const;
};

}  // namespace sotto
