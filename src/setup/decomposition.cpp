#include "setup/decomposition.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <optional>

#include "case/order.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

using Counts = std::array<int, 3>;

/// The area that a block shares with others, over its volume; nothing if a block is too thin.
std::optional<double> surface(const Counts& cells, const Counts& fewest_cells,
                              const Counts& blocks) {
  double area = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (blocks[axis] == 1) continue;
    if (cells[axis] / blocks[axis] < fewest_cells[axis]) return std::nullopt;
    // Cuts across x shorten the vector loops and scatter the messages.
    area += (2.0 - 0.5 * axis) * blocks[axis] / cells[axis];
  }
  return area;
}

}  // namespace

std::array<int, 3> decompose(const Case& problem, int ranks, const std::array<int, 3>& wanted) {
  Counts fewest_cells{};
  // A block must hold its neighbour's ghosts, and is cut between pairs.
  for (int axis = 0; axis < 3; ++axis) fewest_cells[axis] = is_wide(problem, axis) ? 4 : 2;
  return decompose({problem.grid[0].cells, problem.grid[1].cells, problem.grid[2].cells}, ranks,
                   wanted, fewest_cells);
}

std::array<int, 3> decompose(const std::array<int, 3>& cells, int ranks,
                             const std::array<int, 3>& wanted,
                             const std::array<int, 3>& fewest_cells) {
  std::optional<std::pair<double, std::array<int, 3>>> best;
  bool divides = false;
  for (int x = 1; x <= ranks; ++x) {
    for (int y = 1; ranks % x == 0 && y <= ranks / x; ++y) {
      const std::array<int, 3> blocks{x, y, ranks / x / y};
      bool fits = ranks / x % y == 0;
      for (int axis = 0; axis < 3; ++axis) {
        fits = fits && (wanted[axis] == 0 || wanted[axis] == blocks[axis]);
      }
      if (!fits) continue;
      divides = true;
      const std::optional<double> area = surface(cells, fewest_cells, blocks);
      if (area && (!best || *area < best->first)) best = {*area, blocks};
    }
  }
  if (best) return best->second;
  if (!divides) {
    throw InputError(fmt::format("the split {} does not make {} block{}, one for each rank",
                                 fmt::join(wanted, " x "), ranks, ranks == 1 ? "" : "s"));
  }
  throw InputError(fmt::format(
      "{} cells cannot be split{} among {} ranks: a block needs {} cells along each direction that "
      "is cut",
      fmt::join(cells, " x "), wanted == std::array<int, 3>{} ? "" : " that way", ranks,
      *std::max_element(fewest_cells.begin(), fewest_cells.end())));
}

}  // namespace sotto
