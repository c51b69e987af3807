#include "run/memory.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "io/ranks.hpp"
#include "platform/mpi_session.hpp"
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

/// What passes through the host on its way to a file.
double memory_in_transit(const Case& problem) {
  constexpr int fields = 4;  // a vector of a snapshot, and the component that joins it
  const Shape cells = cells_of(problem);
  return static_cast<double>(fields * sizeof(double)) * cells[0] * cells[1] * cells[2];
}

}  // namespace

double memory_to_run(const Case& problem) {
  return Simulation::memory_needed(problem) + memory_in_transit(problem);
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
  return decompose(problem, ranks::count(), wanted);
}

double memory_per_rank(const Case& problem, const Split& wanted) {
  const Split blocks = blocks_of(problem, wanted);
  double share = 1;
  const double ghosts = problem.order == 4 ? 4 : 0;
  double margin = 10 + ghosts;  // every block has ghosts, and its rows are padded too
  for (int d = 0; d < 3; ++d) {
    const int cells = problem.grid[d].cells;
    if (cells == 1) continue;
    const int pairs = (cells / 2 + blocks[d] - 1) / blocks[d];  // the mesh cuts between pairs
    share *= (2 * pairs + cells % 2 + margin) / (cells + margin);
    margin = 3 + ghosts;
  }
  return share * memory_to_run(problem);
}

void require_memory(const Case& problem, const Split& wanted, const std::optional<Gpu>& gpu) {
  const double needed = memory_per_rank(problem, wanted);
  const double on_host =
      gpu ? needed * memory_in_transit(problem) / memory_to_run(problem) : needed;
  const int on_node = ranks::count_on_node();
  const int on_gpu = gpu ? ranks_sharing(gpu->identity) : 0;
  const auto refuse = [&](double bytes, const std::string& lack) {
    throw InputError(fmt::format("grid.cells: {} cells need {} of memory{}",
                                 format_cells(cells_of(problem)), format_bytes(bytes), lack));
  };
  const auto require = [&](double bytes, double available, const std::string& who) {
    if (bytes > available) refuse(bytes, who + " can have " + format_bytes(available));
  };
  ranks::together([&] {
    if (gpu && on_gpu * needed > gpu->free_bytes) {
      refuse(
          on_gpu * needed,
          fmt::format(" on {}, which has {} free; use more GPUs, one rank on each, or fewer cells",
                      on_gpu > 1 ? fmt::format("a GPU that {} ranks share", on_gpu) : "a GPU",
                      format_bytes(gpu->free_bytes)));
    }
    if (on_node > 1) {
      require(on_node * on_host, memory_of_node(),
              fmt::format(" for the {} ranks on a node, which", on_node));
    }
    require(on_host, memory_available(),
            ranks::count() > 1 ? " for each rank, and one" : ", and this process");
  });
}

}  // namespace sotto
