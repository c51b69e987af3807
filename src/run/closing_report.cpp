#include "run/closing_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "run/text.hpp"

namespace sotto {
namespace {

bool is_stretched(const Case& problem) {
  return std::any_of(problem.grid.begin(), problem.grid.end(), [](const Case::Direction& along) {
    return along.map || along.first_cell || along.ratio;
  });
}

std::string momentum_remark(const Case& problem) {
  if (is_driven(problem)) return "not an error: walls and forcing act on it";
  if (problem.physics.lorentz_force == Case::LorentzForce::vector_potential) {
    return "this Lorentz force does not conserve it";
  }
  return is_stretched(problem) ? "not conserved exactly on a stretched grid" : "";
}

std::string field_remark(const Case& problem) {
  const auto& [x_walls, y_walls, z_walls] = problem.boundary;
  return x_walls || y_walls || z_walls ? "not an error where the walls let it change" : "";
}

std::string energy_remark(const Case& problem, const Ledger& ledger) {
  using Force = Case::LorentzForce;
  using Scale = Ledger::EnergyScale;
  std::string remark = ledger.energy_scale() == Scale::start  ? "of K + M at the start"
                       : ledger.energy_scale() == Scale::peak ? "of K + M at its peak"
                                                              : "in flow units";
  if (is_driven(problem)) remark += ", net of the work of walls and forcing";
  if (problem.time.scheme == Case::Scheme::implicit_euler || problem.time.euler_steps > 0) {
    remark += "; implicit Euler steps dissipate it";
  }
  const Force force = problem.physics.lorentz_force;
  if (force == Force::vector_potential || (force == Force::conservative && is_stretched(problem))) {
    remark += "; this Lorentz force does not conserve it";
  }
  return remark;
}

std::string line(const char* name, double value, const std::string& remark) {
  return fmt::format("  {:<16}{:.1e}{}\n", name, value, remark.empty() ? "" : "  " + remark);
}

std::string cost(const Summary& summary) {
  if (summary.steps == 0) return "";
  const Effort& effort = summary.effort;
  return fmt::format("Cost: {:.0f} ns per cell and step, {:.1f} iterations a step{}; {} in all\n",
                     summary.nanoseconds_per_cell_step(),
                     static_cast<double>(effort.iterations) / summary.steps,
                     effort.retries > 0 ? fmt::format(", {} retried", effort.retries) : "",
                     format_duration(effort.seconds));
}

}  // namespace

std::string closing_report(const Case& problem, const Summary& summary, const Ledger& ledger,
                           const std::filesystem::path& folder) {
  const char* outcome = summary.status == Status::finished ? "Finished"
                        : summary.status == Status::steady ? "Steady"
                                                           : "Stopped";
  const Drifts& drifts = summary.drifts;
  std::string text = fmt::format("{} at t = {:g}, step {}\n", outcome, summary.time, summary.steps);
  text += "Largest conservation errors:\n";
  text += line("mass", drifts.mass, "relative");
  text += line("momentum", drifts.momentum, momentum_remark(problem));
  text += line("mean field", drifts.mean_field, field_remark(problem));
  text += line("dynamic energy", drifts.dynamic_energy, energy_remark(problem, ledger));
  text += line("max div B", drifts.max_div_B, "");
  text += cost(summary);
  if (!summary.warnings.empty()) text += fmt::format("Warnings ({}):\n", summary.warnings.size());
  for (const std::string& warning : summary.warnings) text += fmt::format("  - {}\n", warning);
  return text + fmt::format("Results: {}\n", folder.string());
}

}  // namespace sotto
