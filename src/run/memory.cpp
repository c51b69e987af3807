#include "run/memory.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "io/ranks.hpp"
#include "run/text.hpp"
#include "setup/decomposition.hpp"
#include "sotto/error.hpp"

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

/// What the ranks on this node have between them.
double memory_of_node() {
  const double installed = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  return std::min(installed, control_group_limit("/"));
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
  double bytes = memory_of_node();
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0) {
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    }
  }
  return bytes;
}

Split blocks_of(const Case& problem, const Split& wanted) {
  const auto& [x, y, z] = problem.grid;
  return decompose({x.cells, y.cells, z.cells}, ranks::count(), wanted);
}

double memory_per_rank(const Case& problem, const Split& wanted) {
  const Split blocks = blocks_of(problem, wanted);
  double share = 1;
  double margin = 10;  // every block has ghosts, and its rows are padded too
  for (int d = 0; d < 3; ++d) {
    const int cells = problem.grid[d].cells;
    if (cells == 1) continue;
    const int pairs = (cells / 2 + blocks[d] - 1) / blocks[d];  // the mesh cuts between pairs
    share *= (2 * pairs + cells % 2 + margin) / (cells + margin);
    margin = 3;
  }
  return share * memory_to_run(problem);
}

void require_memory(const Case& problem, const Split& wanted) {
  const double needed = memory_per_rank(problem, wanted);
  const int sharing = ranks::count_on_node();
  const auto require = [&](double bytes, double available, const std::string& who) {
    if (bytes <= available) return;
    throw InputError(fmt::format("grid.cells: {} cells need {} of memory{} can have {}",
                                 format_cells(cells_of(problem)), format_bytes(bytes), who,
                                 format_bytes(available)));
  };
  ranks::together([&] {
    if (sharing > 1) {
      require(sharing * needed, memory_of_node(),
              fmt::format(" for the {} ranks on a node, which", sharing));
    }
    require(needed, memory_available(),
            ranks::count() > 1 ? " for each rank, and one" : ", and this process");
  });
}

}  // namespace sotto
