#include "equations/boundary_layers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "operators/arithmetic.hpp"

namespace sotto {
namespace {

struct BoundaryLayer {
  const char* name = "";
  double thickness = infinity;
  double cells = 0;  ///< so many first cells must fit into it, for an error of a percent or two
};

/// A field across a wall makes a Hartmann layer. One along it makes a side layer, if it ends on
/// other walls.
BoundaryLayer layer_across(const Model& model, int axis, bool insulates,
                           const std::array<double, 3>& hartmann) {
  // On an insulator, all the current closes through the layer.
  BoundaryLayer thinnest{"Hartmann", 1 / hartmann[axis], insulates ? 4.0 : 2.0};
  for (const int along : {(axis + 1) % 3, (axis + 2) % 3}) {
    const double thickness = std::sqrt(model.frame.length(along) / 2 / hartmann[along]);
    if (!model.mesh().line(along).periodic && thickness < thinnest.thickness)
      thinnest = {"side", thickness, 2};
  }
  return thinnest;
}

}  // namespace

void check_boundary_layers(Model& model, const Vector& field, double hartmann) {
  if (!model.mesh().has_walls() || hartmann == 0) return;
  std::array<double, 3> along{};
  for (int axis = 0; axis < 3; ++axis)
    along[axis] = hartmann * largest_size(model.mesh(), field[axis]);
  for (const WallOf& wall : walls_of(model.problem)) {
    const int axis = model.frame.mesh_axis(wall.axis);
    const Line& line = model.mesh().line(axis);
    const Case::Wall& given = *wall.given;
    const bool insulates =
        model.problem.physics.hartmann
            ? !wall.perfect && is_always(model.problem, given.conductance.value_or(0), 0)
            : given.magnetic == Case::Wall::Magnetic::pseudo_vacuum;
    const BoundaryLayer layer = layer_across(model, axis, insulates, along);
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
