#include "driver/run/memory.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "driver/run/text.hpp"
#include "sotto/error.hpp"
#include "sotto/simulation.hpp"

namespace sotto {
namespace {

namespace fs = std::filesystem;

/// Infinity where the file is absent or says "max".
double limit_in(const fs::path& file) {
  double bytes = 0;
  return std::ifstream(file) >> bytes ? bytes : infinity;
}

double tightest_limit(fs::path folder, const fs::path& group, const char* file) {
  double limit = limit_in(folder / file);
  for (const auto& level : group.relative_path()) {
    folder /= level;
    limit = std::min(limit, limit_in(folder / file));
  }
  return limit;
}

}  // namespace

double memory_to_run(const Case& problem) {
  constexpr int fields_in_transit = 4;  // a vector of a snapshot, and the component that joins it
  const Shape cells = cells_of(problem);
  const double field = static_cast<double>(sizeof(double)) * cells[0] * cells[1] * cells[2];
  return Simulation::memory_needed(problem) + fields_in_transit * field;
}

double control_group_limit(const fs::path& root) {
  const fs::path mounts = root / "sys/fs/cgroup";
  double limit = infinity;
  std::ifstream groups(root / "proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string group;
  while (std::getline(groups, number, ':') && std::getline(groups, controllers, ':') &&
         std::getline(groups, group)) {
    if (controllers.empty()) {
      limit = std::min(limit, tightest_limit(mounts, group, "memory.max"));
    } else if (controllers.find("memory") != std::string::npos) {
      limit = std::min(limit, tightest_limit(mounts / "memory", group, "memory.limit_in_bytes"));
    }
  }
  return limit;
}

double memory_available() {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0) {
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    }
  }
  return std::min(bytes, control_group_limit("/"));
}

void require_memory(const Case& problem) {
  const double needed = memory_to_run(problem);
  if (const double available = memory_available(); needed > available) {
    throw InputError(fmt::format(
        "grid.cells: {} cells need {} of memory, and this process can have {}",
        format_cells(cells_of(problem)), format_bytes(needed), format_bytes(available)));
  }
}

}  // namespace sotto
