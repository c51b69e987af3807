#include "driver/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "diagnostics/derived.hpp"
#include "diagnostics/totals.hpp"
#include "operators/arithmetic.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

void add_wall_columns(const Model& model, const Account& account, Diagnostics& row) {
  const Frame& frame = model.frame;
  for (int user = 0; user < 3; ++user) {
    const int axis = frame.mesh_axis(user);
    if (model.mesh().line(axis).periodic) continue;
    for (int side = 0; side < 2; ++side) {
      const WallFlux& flux = account.walls[axis][side];
      const std::string wall = frame.name(axis) + (side == 0 ? "_low" : "_high");
      row.extra.emplace_back("heat_flow_" + wall,
                             flux.conduction + model.surroundings.given_heat_flux(axis, side));
      for (int n = 0; n < 2; ++n) {
        row.extra.emplace_back(fmt::format("shear_{}_on_{}", frame.name((axis + 1 + n) % 3), wall),
                               flux.shear[n]);
      }
    }
  }
}

Array with_offset(Array array, double offset) {
  for (double& value : array.values) value += offset;
  return array;
}

}  // namespace

Diagnostics report_diagnostics(const Model& model, const Stepper& stepper) {
  const Region region("diagnostics");
  const Fluid& fluid = model.flow.fluid;
  const Account& account = stepper.account();
  const Totals totals = measure_totals(model.mesh(), model.flow);
  Diagnostics row;
  row.step = stepper.clock().steps();
  row.time = stepper.clock().time();
  row.dt = stepper.clock().last_dt();
  row.iterations = static_cast<int>(account.iterations);
  row.mass = totals.mass;
  for (int axis = 0; axis < 3; ++axis) {
    row.momentum[model.frame.user_axis(axis)] = totals.momentum[axis];
    row.flux[model.frame.user_axis(axis)] = totals.flux[axis];
  }
  row.kinetic_energy = totals.kinetic_energy;
  row.magnetic_energy = fluid.magnetism * totals.square_field / 2;
  const double mechanical = row.kinetic_energy + row.magnetic_energy;
  row.dynamic_energy = mechanical + (account.mean_pressure + totals.pressure) / (fluid.gamma - 1);
  row.mean_pressure = model.flow.old.background + fluid.compressibility * totals.pressure;
  row.total_energy = row.mean_pressure + fluid.compressibility * (fluid.gamma - 1) * mechanical;
  row.entropy = totals.entropy;
  row.cross_helicity = totals.cross_helicity;
  row.magnetic_helicity = totals.magnetic_helicity;
  row.mean_square_vorticity = totals.square_vorticity;
  row.mean_square_current = totals.square_current;
  row.viscous_heating = account.exchange.viscous_heating;
  row.joule_heating = account.exchange.joule_heating;
  row.lorentz_work = account.exchange.lorentz_work;
  row.expansion_work = account.exchange.expansion_work;
  row.pressure_work_min = totals.least_pressure_work;
  row.pressure_work_max = totals.greatest_pressure_work;
  row.density_min = stepper.speeds().least_density;
  row.density_max = stepper.speeds().greatest_density;
  row.max_div_B = totals.field_divergence;
  row.max_div_A = totals.potential_divergence;
  row.mass_residual = account.mass_residual;
  row.max_mach = stepper.speeds().mach;
  row.damping_heating = account.exchange.damping_heating;
  row.time_error = stepper.time_error();
  row.roughness = stepper.roughest().second;
  if (model.surroundings.driven()) {
    row.extra = {{"energy_supplied", account.energy_supplied},
                 {"heat_supplied", account.heat_supplied}};
    add_wall_columns(model, account, row);
  }
  return row;
}

std::vector<std::string> snapshot_fields(const Model& model) {
  std::vector<std::string> names{
      "density", "pressure", "pressure_midpoint", "temperature", "u_x", "u_y", "u_z", "B_x",
      "B_y",     "B_z"};
  if (model.flow.potential.old.exists()) {
    names.insert(names.end(), {"A_x", "A_y", "A_z", "electric_potential"});
  }
  return names;
}

Array report_field(const Model& model, const Account& account, const std::string& name) {
  const Frame& frame = model.frame;
  const Flow& f = model.flow;
  const Field& scratch = f.density_change;
  const auto cells = [&](const Field& field) { return frame.to_array(field, in_cells); };
  const bool has_potential = f.potential.old.exists();

  if (name == "density") return cells(f.old.density);
  if (name == "pressure") return with_offset(cells(f.old.pressure), account.mean_pressure);
  if (name == "pressure_midpoint")
    return with_offset(cells(f.mid.pressure), account.midpoint_pressure);
  if (name == "electric_potential" && has_potential) {
    // Its mean is arbitrary, and wanders with the round-off of the single-precision solves.
    return with_offset(cells(f.potential.electric), -mean(model.mesh(), f.potential.electric));
  }
  if (name == "temperature") {
    compute_temperature(model.mesh(), f, scratch);
    return cells(scratch);
  }
  for (int axis = 0; axis < 3; ++axis) {
    const auto is = [&](const char* vector) { return name == vector + ("_" + frame.name(axis)); };
    if (is("u")) return frame.to_array(f.old.velocity[axis], on_faces(axis));
    if (is("B")) return frame.to_array(f.old.field[axis], on_faces(axis));
    if (is("A") && has_potential) return frame.to_array(f.potential.old[axis], on_faces(axis));
    if (is("velocity") || is("magnetic_field")) {
      average_to_cells(model.mesh(), is("velocity") ? f.old.velocity : f.old.field, axis, scratch);
      return cells(scratch);
    }
    if (is("vorticity") || is("current_density")) {
      curl_in_cells(model.mesh(), is("vorticity") ? f.old.velocity : f.old.field, axis, scratch);
      return cells(scratch);
    }
  }
  throw InputError(fmt::format(
      "there is no field '{}'; there are {}, and the _x, _y and _z of velocity, magnetic_field, "
      "vorticity and current_density",
      name, fmt::join(snapshot_fields(model), ", ")));
}

}  // namespace sotto
