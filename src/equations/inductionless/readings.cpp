// The currents in the budget, in the history and in snapshots.

#include <cmath>

#include "diagnostics/derived.hpp"
#include "equations/inductionless/inductionless.hpp"
#include "operators/arithmetic.hpp"

namespace sotto {

void Inductionless::take_stock() {
  totals_ = measure_circuit(mesh(), flow_->transport().velocity, currents_);
  double supplied = totals_.supplied;
  for (const int axis : walls_.free_axes())
    supplied += currents_.uniform[axis] * walls_.mean_current(axis);
  const double interaction = now().fluid.interaction;
  flow_->book_currents(interaction * totals_.work, interaction * totals_.all_heat,
                       interaction * supplied);

  const double level = walls_.has_electrodes() || at_walls_.empty()
                           ? 0
                           : mean_at_corners(mesh(), currents_.potential);
  for (std::size_t n = 0; n < at_walls_.size(); ++n) {
    const ConductingWalls::Wall& wall = walls_.all()[n];
    at_walls_[n] = measure_wall_circuit(
        mesh(), mesh().on_wall(mesh().owned(at_corners), wall.axis, wall.side), wall.axis,
        wall.perfect ? currents_.whole : currents_.fluid, wall.conductance, currents_);
    at_walls_[n].potential -= level;
    for (const int axis : walls_.free_axes()) {
      if (mesh().line(axis).periodic) continue;
      const Case::Direction& along = model_->problem.grid[model_->frame.user_axis(axis)];
      const double place =
          along.low + (axis == wall.axis ? wall.side : 0.5) * (along.high - along.low);
      at_walls_[n].potential -= currents_.uniform[axis] * (place - walls_.ground(axis));
    }
  }
}

void Inductionless::report(Diagnostics& row) const {
  const Frame& frame = model_->frame;
  row.mean_square_current = totals_.fluid_heat;
  row.extra.emplace_back("charge_imbalance", totals_.imbalance);
  if (walls_.has_sheets())
    row.extra.emplace_back("wall_joule_heating",
                           now().fluid.interaction * (totals_.all_heat - totals_.fluid_heat));
  for (const int axis : walls_.free_axes()) {
    if (mesh().line(axis).periodic)
      row.extra.emplace_back("electric_field_" + frame.name(axis), last_uniform_[axis]);
  }
  for (std::size_t n = 0; n < at_walls_.size(); ++n) {
    const ConductingWalls::Wall& wall = walls_.all()[n];
    const std::string name = frame.wall_name(wall.axis, wall.side);
    row.extra.emplace_back("potential_" + name, at_walls_[n].potential);
    if (wall.perfect || wall.formula)
      row.extra.emplace_back("current_" + name, at_walls_[n].current * frame.area(wall.axis));
    if (wall.formula)
      row.extra.emplace_back("sheet_current_" + name, std::sqrt(at_walls_[n].square_sheet_current));
  }
}

std::optional<Array> Inductionless::field(const std::string& name) const {
  const Frame& frame = model_->frame;
  const Field& result = model_->scratch;
  for (int axis = 0; axis < 3; ++axis) {
    if (name != "current_density_" + frame.name(axis)) continue;
    average_corners(mesh(), on_edges(axis), settle().fluid[axis], result);
    return frame.to_array(result, in_cells);
  }
  if (name != "electric_potential")
    return component(name, {"B", "magnetic_field", nullptr}, currents_.field);

  average_corners(mesh(), at_corners, settle().potential, result);
  if (!walls_.has_electrodes()) rescale(result, 1, -mean(mesh(), result));
  for (const int axis : walls_.free_axes()) {
    if (mesh().line(axis).periodic) continue;
    const Field& place = model_->scratch_vector[0];
    frame.sample(frame.compile("", frame.name(axis)), in_cells, place);
    rescale(place, 1, -walls_.ground(axis));
    add(-level_.uniform[axis], place, result);
  }
  return frame.to_array(result, in_cells);
}

}  // namespace sotto
