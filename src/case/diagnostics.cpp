#include "sotto/diagnostics.hpp"

#include "sotto/error.hpp"

namespace sotto {

std::vector<std::pair<std::string, double>> Diagnostics::columns() const {
  std::vector<std::pair<std::string, double>> all{{"step", static_cast<double>(step)},
                                                  {"time", time},
                                                  {"dt", dt},
                                                  {"iterations", iterations},
                                                  {"mass", mass},
                                                  {"momentum_x", momentum[0]},
                                                  {"momentum_y", momentum[1]},
                                                  {"momentum_z", momentum[2]},
                                                  {"flux_x", flux[0]},
                                                  {"flux_y", flux[1]},
                                                  {"flux_z", flux[2]},
                                                  {"kinetic_energy", kinetic_energy},
                                                  {"magnetic_energy", magnetic_energy},
                                                  {"dynamic_energy", dynamic_energy},
                                                  {"total_energy", total_energy},
                                                  {"entropy", entropy},
                                                  {"cross_helicity", cross_helicity},
                                                  {"magnetic_helicity", magnetic_helicity},
                                                  {"mean_square_vorticity", mean_square_vorticity},
                                                  {"mean_square_current", mean_square_current},
                                                  {"viscous_heating", viscous_heating},
                                                  {"joule_heating", joule_heating},
                                                  {"lorentz_work", lorentz_work},
                                                  {"pressure_work_min", pressure_work_min},
                                                  {"pressure_work_max", pressure_work_max},
                                                  {"density_min", density_min},
                                                  {"density_max", density_max},
                                                  {"max_div_B", max_div_B},
                                                  {"max_div_A", max_div_A},
                                                  {"mass_residual", mass_residual},
                                                  {"expansion_work", expansion_work},
                                                  {"mean_pressure", mean_pressure},
                                                  {"max_mach", max_mach}};
  all.insert(all.end(), extra.begin(), extra.end());
  all.insert(
      all.end(),
      {{"damping_heating", damping_heating}, {"time_error", time_error}, {"roughness", roughness}});
  return all;
}

double Diagnostics::column(const std::string& name) const {
  for (const auto& [heading, value] : columns()) {
    if (heading == name) return value;
  }
  throw InputError("the history has no column '" + name + "'");
}

}  // namespace sotto
