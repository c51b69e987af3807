#include "equations/inductionless/conducting_walls.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "operators/arithmetic.hpp"
#include "sotto/error.hpp"

namespace sotto {

ConductingWalls::ConductingWalls(Model& model) : model_(&model) {
  const Frame& frame = model.frame;
  std::vector<WallOf> perfect;
  for (const WallOf& from : walls_of(model.problem)) {
    const Case::Wall& given = *from.given;
    Wall wall{frame.mesh_axis(from.axis), from.side, from.perfect};
    rules_[wall.axis][wall.side].kind = wall.perfect ? WallRule::vanish : WallRule::untouched;
    if (wall.perfect) {
      perfect.push_back(from);
      wall.potential = model.surroundings.add_wall_values(from, "potential",
                                                          given.potential.value_or(0), at_corners);
      if (given.current)
        wall.current = &model.surroundings.add_number(from.section + ".current", *given.current);
    } else if (given.conductance && !is_always(model.problem, *given.conductance, 0)) {
      // A patch of perfect conductor floats by itself, so it is taken for a very good one.
      wall.formula =
          frame.compile(from.section + ".conductance",
                        fmt::format("({0}) == inf ? {1} : ({0})", given.conductance->text,
                                    1e4 * model.mesh().longest_side()));
      wall.formula->sign = FieldFormula::not_negative;
      for (const int turn : {1, 2})
        wall.conductance[(wall.axis + turn) % 3] =
            side_values(model.memory, model.mesh().cells(), wall.axis);
    }
    walls_.push_back(std::move(wall));
  }

  // A perfect wall shorts every direction along it, and any other perfect wall that it touches.
  for (int axis = 0; axis < 3 && perfect.empty(); ++axis) {
    if (model.mesh().line(axis).periodic) free_axes_.push_back(axis);
  }
  if (perfect.size() != 2 || perfect[0].axis != perfect[1].axis) return;
  if (perfect[0].given->potential && perfect[1].given->potential) return;
  free_axes_.push_back(frame.mesh_axis(perfect[0].axis));
  grounded_side_ = perfect[1].given->potential ? 1 : 0;
}

bool ConductingWalls::has_sheets() const {
  return std::any_of(walls_.begin(), walls_.end(),
                     [](const Wall& wall) { return wall.formula.has_value(); });
}

bool ConductingWalls::has_electrodes() const {
  return std::any_of(walls_.begin(), walls_.end(), [](const Wall& wall) { return wall.perfect; });
}

Electrodes ConductingWalls::electrodes() const {
  const Mesh& mesh = model_->mesh();
  Electrodes electrodes;
  for (const Wall& wall : walls_) {
    if (wall.perfect && mesh.touches_wall(wall.axis, wall.side))
      electrodes.layers[wall.axis][wall.side] = wall.side * mesh.cells().end[wall.axis];
  }
  return electrodes;
}

void ConductingWalls::set_sheets(const Vector& sheets) const {
  const Mesh& mesh = model_->mesh();
  Frame::Staging values;
  for (const Wall& wall : walls_) {
    if (!wall.formula) continue;
    const Line& line = mesh.line(wall.axis);
    for (const int along : {(wall.axis + 1) % 3, (wall.axis + 2) % 3}) {
      const SideValues& conductance = wall.conductance[along];
      model_->frame.sample_wall(*wall.formula, on_edges(along), 0, wall.side, conductance, values);
      upload(values, conductance.values);
      blend_wall_values(mesh.on_wall(mesh.cells().with_ghosts(), wall.axis, wall.side), 1,
                        2 / line.width(wall.side * line.cells()), conductance, sheets[along]);
    }
  }
}

void ConductingWalls::set_potential(const Field& potential) const {
  const Mesh& mesh = model_->mesh();
  for (const Wall& wall : walls_) {
    if (wall.perfect)
      blend_wall_values(mesh.on_wall(mesh.owned(at_corners), wall.axis, wall.side), 0, 1,
                        wall.potential, potential);
  }
}

double ConductingWalls::mean_current(int axis) const {
  const double time = model_->surroundings.time();
  std::optional<double> along;
  for (const Wall& wall : walls_) {
    if (wall.axis != axis || wall.current == nullptr) continue;
    const double fed = wall.current->expression({0, 0, 0, time});
    const double here = (1 - 2 * wall.side) * fed;
    if (!std::isfinite(fed))
      throw InputError(
          fmt::format("{}: the formula gives {:g} at t = {:g}", wall.current->key, fed, time));
    if (along && std::abs(here - *along) > 1e-12 * std::abs(here)) {
      throw InputError(
          fmt::format("{}: what enters by one electrode must leave by the other, but at t = {:g} "
                      "they feed in {:g} and {:g}",
                      wall.current->key, time, *along, fed));
    }
    along = here;
  }
  return along.value_or(0) / model_->frame.area(axis);
}

double ConductingWalls::ground(int axis) const {
  const Case::Direction& direction = model_->problem.grid[model_->frame.user_axis(axis)];
  return grounded_side_ == 0 ? direction.low : direction.high;
}

}  // namespace sotto
