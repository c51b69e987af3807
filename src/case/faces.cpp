#include <fmt/format.h>

#include <cmath>

#include "case/expression.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

using Direction = Case::Direction;

/// (1 + tanh(b (2s - 1)) / tanh b) / 2, in a form that keeps its digits near s = 0.
double clustered(double s, double b) {
  return std::sinh(2 * b * s) / std::sinh(b) / (2 * std::cosh(b * (2 * s - 1)));
}

/// The b at which the cells have the first width or the ratio asked for; 0 if they are uniform.
double clustering_strength(const Direction& grid) {
  const double cells = grid.cells;
  const double uniform_width = (grid.high - grid.low) / cells;
  const double wanted = grid.first_cell ? uniform_width / *grid.first_cell : grid.ratio.value_or(1);
  if (std::abs(wanted - 1) < 1e-12) return 0;
  if (!(wanted > 1)) {
    throw InputError(grid.first_cell ? fmt::format("must be at most {}, the width of uniform cells",
                                                   uniform_width)
                                     : "must be at least 1");
  }
  if (grid.cells < 3) throw InputError("clustering needs at least 3 cells");

  const double middle = std::floor((cells - 1) / 2);
  const auto reached = [&](double b) {
    const double widest = clustered((middle + 1) / cells, b) - clustered(middle / cells, b);
    return (grid.first_cell ? 1 / cells : widest) / clustered(1 / cells, b);
  };
  double weak = 0;
  double strong = 100;
  for (int halving = 0; halving < 100; ++halving) {
    const double b = (weak + strong) / 2;
    (reached(b) < wanted ? weak : strong) = b;
  }
  return strong;
}

/// Looks between the faces too, so that a map's faults do not wait for a finer grid.
void check_map(const Expression& map) {
  constexpr double round_off = 1e-12;
  if (!(std::abs(map({0.0})) <= round_off && std::abs(map({1.0}) - 1) <= round_off)) {
    throw InputError(fmt::format("must take [0, 1] onto [0, 1], but goes from {} to {}", map({0.0}),
                                 map({1.0})));
  }
  constexpr int samples = 1024;
  double before = 0;
  for (int i = 1; i <= samples; ++i) {
    const double s = static_cast<double>(i) / samples;
    const double here = map({s});
    if (!(here >= before - round_off)) {
      throw InputError(fmt::format("must be increasing, but is not near s = {:.3f}", s));
    }
    before = here;
  }
}

}  // namespace

std::vector<double> Direction::faces(const std::map<std::string, double>& constants) const {
  if (cells < 1) throw InputError("a direction needs at least one cell");
  const double length = high - low;
  const double n = cells;
  std::vector<double> positions(static_cast<std::size_t>(cells) + 1);

  if (map) {
    const Expression fraction(*map, constants, {"s"});
    check_map(fraction);
    for (int i = 1; i < cells; ++i) positions[i] = low + length * fraction({i / n});
  } else if (const double b = clustering_strength(*this); b > 0) {
    // Each half is measured from its own end, which makes the grid symmetric.
    for (int i = 1; i <= cells / 2; ++i) {
      const double distance = length * clustered(i / n, b);
      positions[i] = low + distance;
      positions[cells - i] = high - distance;
    }
  } else {
    for (int i = 1; i < cells; ++i) positions[i] = low + length * (i / n);
  }
  positions.front() = low;
  positions.back() = high;

  for (int i = 0; i < cells; ++i) {
    if (!(positions[i] < positions[i + 1])) {
      throw InputError(fmt::format(
          "the faces must be increasing, but the cell at {} has no width in double precision",
          positions[i]));
    }
  }
  return positions;
}

}  // namespace sotto
