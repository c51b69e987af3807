#include "equations/flow/wall_columns.hpp"

#include <fmt/format.h>

#include <cmath>

namespace sotto {
namespace {

double heat_flow(const Model& model, const Account& account, int axis, int side) {
  return account.walls[axis][side].conduction + model.surroundings.given_heat_flux(axis, side);
}

/// A wall with a given flux is adiabatic to the stencils, so it is warmer than its cells.
double wall_temperature(const Model& model, const Account& account, int axis, int side) {
  const Line& line = model.mesh().line(axis);
  return account.walls[axis][side].temperature +
         model.surroundings.given_heat_flux(axis, side) * line.width(side * line.cells()) / 2;
}

/// Against the opposite wall if heat passes from one to the other, and else against the bulk.
double nusselt_number(const Model& model, const Account& account, int axis, int side) {
  const auto& sides = *model.problem.boundary[model.frame.user_axis(axis)];
  const Case::Wall& here = sides[side];
  const Case::Wall& opposite = sides[1 - side];
  const double own = wall_temperature(model, account, axis, side);
  const double other = wall_temperature(model, account, axis, 1 - side);
  const bool held = here.temperature ? opposite.temperature || opposite.heat_flux
                                     : opposite.temperature.has_value();
  const bool across = held && std::abs(own - other) > 1e-9 * std::abs(own);
  const double excess = own - (across ? other : account.bulk_temperature);
  return excess != 0 ? heat_flow(model, account, axis, side) * model.frame.length(axis) / excess
                     : 0;
}

}  // namespace

double measure_bulk_temperature(const Model& model, const Transport& transport) {
  if (!model.surroundings.heated()) return 0;
  const std::vector<Opening>& openings = model.surroundings.openings();
  int stream = openings.empty() ? -1 : openings.front().axis;
  for (int axis = 0; axis < 3; ++axis) {
    if (model.surroundings.streams_along(axis)) stream = axis;
  }
  return bulk_temperature(model.mesh(), transport, stream);
}

void add_wall_columns(const Model& model, const Account& account, Diagnostics& row) {
  const Frame& frame = model.frame;
  for (int user = 0; user < 3; ++user) {
    const int axis = frame.mesh_axis(user);
    if (model.surroundings.streams_along(axis) && model.mesh().has_walls())
      row.extra.emplace_back("flow_rate_" + frame.name(axis),
                             row.momentum[user] * frame.area(axis));
    for (int side = 0; side < 2 && model.problem.boundary[user]; ++side) {
      const Case::Wall& given = (*model.problem.boundary[user])[side];
      const std::string wall = frame.wall_name(axis, side);
      row.extra.emplace_back("heat_flow_" + wall, heat_flow(model, account, axis, side));
      const bool closed = model.walls().slip[axis][axis][side].kind == WallRule::vanish;
      if (closed && (given.temperature || given.heat_flux))
        row.extra.emplace_back("nusselt_" + wall, nusselt_number(model, account, axis, side));
      for (int n = 0; n < 2; ++n) {
        row.extra.emplace_back(fmt::format("shear_{}_on_{}", frame.name((axis + 1 + n) % 3), wall),
                               account.walls[axis][side].shear[n]);
      }
    }
  }
}

}  // namespace sotto
