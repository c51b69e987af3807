#include "equations/boundary_layers.hpp"

#include <fmt/format.h>

#include <cmath>

namespace sotto {
namespace {

struct BoundaryLayer {
  const char* name = "";
  double thickness = infinity;
  double cells = 0;  ///< so many first cells must fit into it, for an error of a percent or two
};

/// The more of the current closes through a Hartmann layer, the more its cells matter.
double hartmann_cells(const Case& problem, const WallOf& wall) {
  const Case::Wall& given = *wall.given;
  if (!problem.physics.hartmann) return given.magnetic == Case::Wall::Magnetic::conducting ? 0 : 4;
  return wall.perfect ? 0 : (is_always(problem, given.conductance.value_or(0), 0) ? 4 : 2);
}

/// A field across a wall makes a Hartmann layer. One along it makes a side layer, if it ends on
/// other walls.
BoundaryLayer layer_on(const Model& model, const WallOf& wall,
                       const std::array<double, 3>& hartmann) {
  const int axis = model.frame.mesh_axis(wall.axis);
  BoundaryLayer thinnest{"Hartmann", 1 / hartmann[axis], hartmann_cells(model.problem, wall)};
  for (const int along : {(axis + 1) % 3, (axis + 2) % 3}) {
    const double thickness = std::sqrt(model.frame.length(along) / 2 / hartmann[along]);
    if (!model.mesh().line(along).periodic && thickness < thinnest.thickness)
      thinnest = {"side", thickness, 2};
  }
  return thinnest;
}

}  // namespace

void check_boundary_layers(Model& model, const std::array<double, 3>& hartmann) {
  for (const WallOf& wall : walls_of(model.problem)) {
    const int axis = model.frame.mesh_axis(wall.axis);
    const Line& line = model.mesh().line(axis);
    const BoundaryLayer layer = layer_on(model, wall, hartmann);
    const double first = line.width(wall.side * line.cells());
    if (!wall.grips() || layer.cells * first <= layer.thickness) continue;
    const std::string name = model.frame.name(axis);
    model.remarks.warn(
        "layers along " + name,
        fmt::format("the {} layer on {} is {:.2g} thick, but the first cell is {:.2g} wide. "
                    "grid.{}_first_cell = {:.2g} would do",
                    layer.name, wall.section, layer.thickness, first, name,
                    layer.thickness / (5 * layer.cells)));
  }
}

}  // namespace sotto
