#include "io/summary.hpp"

#include <array>
#include <nlohmann/json.hpp>

namespace sotto {

double Summary::nanoseconds_per_cell_step() const {
  return steps == 0 ? 0 : 1e9 * effort.seconds / steps / cells[0] / cells[1] / cells[2];
}

std::string to_json(const Summary& summary) {
  using Json = nlohmann::ordered_json;
  constexpr std::array status_names{"running", "finished", "steady", "stopped", "failed"};

  Json json;
  json["title"] = summary.title;
  json["status"] = status_names.at(static_cast<std::size_t>(summary.status));
  if (!summary.reason.empty()) json["reason"] = summary.reason;
  json["warnings"] = summary.warnings;
  json["steps"] = summary.steps;
  json["time"] = summary.time;
  json["cells"] = summary.cells;
  json["snapshots"] = summary.snapshots;
  json["solve_seconds"] = summary.effort.seconds;
  json["ns_per_cell_step"] = summary.nanoseconds_per_cell_step();
  json["iterations"] = summary.effort.iterations;
  json["krylov_iterations"] = summary.effort.krylov_iterations;
  json["retries"] = summary.effort.retries;
  json["backend"] = summary.backend;
  json["threads"] = summary.threads;
  json["ranks"] = summary.ranks;
  json["drifts"] = {{"mass", summary.drifts.mass},
                    {"momentum", summary.drifts.momentum},
                    {"mean_field", summary.drifts.mean_field},
                    {"dynamic_energy", summary.drifts.dynamic_energy},
                    {"max_div_B", summary.drifts.max_div_B}};
  json["versions"] = summary.versions;
  // A path within the reason need not be UTF-8.
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace sotto
