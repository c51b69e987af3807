#include "case/wall_kinds.hpp"

#include <algorithm>

#include "case/expression.hpp"
#include "case/keys.hpp"
#include "case/state.hpp"

namespace sotto {

bool is_always(const Case& problem, const Formula& formula, double value) {
  const Expression expression(formula, formula_constants(problem), state_variables(problem));
  return expression.is_constant() && expression({}) == value;
}

std::vector<WallOf> walls_of(const Case& problem) {
  std::vector<WallOf> walls;
  for (int axis = 0; axis < 3; ++axis) {
    for (int side = 0; side < 2 && problem.boundary[axis]; ++side) {
      const Case::Wall& wall = (*problem.boundary[axis])[side];
      const bool inlet =
          !wall.outflow && wall.velocity && !is_always(problem, (*wall.velocity)[axis], 0);
      const bool perfect = wall.potential || wall.current ||
                           (wall.conductance && is_always(problem, *wall.conductance, infinity));
      walls.push_back({&wall, axis, side, wall_section(axis, side), inlet, perfect});
    }
  }
  return walls;
}

bool has_openings(const Case& problem) {
  const std::vector<WallOf> walls = walls_of(problem);
  return std::any_of(walls.begin(), walls.end(), [](const WallOf& wall) { return wall.open(); });
}

}  // namespace sotto
