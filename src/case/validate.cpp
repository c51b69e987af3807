// The rules that relate several keys. The range of a single key is declared in keys.cpp.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/expression.hpp"
#include "case/height_table.hpp"
#include "case/key_error.hpp"
#include "case/keys.hpp"
#include "case/ranges.hpp"

namespace sotto {
namespace {

void refuse_both(bool both, const std::string& key, const std::string& rival) {
  if (both) throw KeyError(key, "cannot be given together with " + rival, rival);
}

void check_physics(const Case::Physics& physics) {
  if (physics.womersley && std::isinf(physics.reynolds)) {
    throw KeyError("physics.womersley",
                   "scales time by Wo^2/Re, so it needs a finite physics.reynolds",
                   "physics.reynolds");
  }
  if (physics.lorentz_force == Case::LorentzForce::vector_potential && !physics.evolve_potential) {
    throw KeyError("physics.lorentz_force",
                   "\"vector-potential\" needs physics.evolve_potential = true",
                   "physics.evolve_potential");
  }
  if (physics.dissipation == Case::Dissipation::adaptive &&
      physics.face_means == Case::FaceMeans::paper) {
    throw KeyError("physics.dissipation",
                   "\"adaptive\" needs the isentropic means, but physics.face_means is \"paper\"",
                   "physics.face_means");
  }
}

void check_direction(const Case& problem, int axis) {
  Case::Direction direction = problem.grid[axis];
  const std::string name = "grid." + axis_name(axis);
  refuse_both(direction.map && direction.first_cell, name + "_first_cell", name + "_map");
  refuse_both(direction.map && direction.ratio, name + "_ratio", name + "_map");
  refuse_both(direction.first_cell && direction.ratio, name + "_ratio", name + "_first_cell");

  // A vast grid is tried on fewer cells, so that its refusal for memory comes at once.
  direction.cells = std::min(direction.cells, 1 << 18);
  const char* suffix = direction.map          ? "_map"
                       : direction.first_cell ? "_first_cell"
                       : direction.ratio      ? "_ratio"
                                              : "";
  try {
    static_cast<void>(direction.faces(formula_constants(problem)));
  } catch (const InputError& error) {
    throw KeyError(name + suffix, error.what(), direction.map ? "" : "grid.cells");
  }
}

void check_grid(const Case& problem) {
  double cells = 1;
  for (int axis = 0; axis < 3; ++axis) {
    check_direction(problem, axis);
    cells *= problem.grid[axis].cells;
  }
  if (cells > 1e15) {
    throw KeyError("grid.cells",
                   fmt::format("{:.3g} cells fit in no memory: each field alone needs {:.3g} GB",
                               cells, cells * sizeof(double) / 1e9));
  }
}

void check_initial(const Case& problem) {
  const Case::Initial& initial = problem.initial;
  refuse_both(initial.density && initial.temperature, "initial.temperature", "initial.density");
  refuse_both(initial.density && initial.entropy, "initial.entropy", "initial.density");
  refuse_both(initial.temperature && initial.entropy, "initial.entropy", "initial.temperature");
  refuse_both(initial.bottom_pressure && initial.top_pressure, "initial.top_pressure",
              "initial.bottom_pressure");
  if (!initial.bottom_pressure && !initial.top_pressure) return;
  const char* anchor = initial.top_pressure ? "initial.top_pressure" : "initial.bottom_pressure";
  refuse_both(initial.pressure.has_value(), anchor, "initial.pressure");
  if (!problem.forcing.gravity) throw KeyError(anchor, "needs forcing.gravity");
  if (problem.physics.mach == 0) {
    throw KeyError(anchor, "needs a physics.mach above 0, since at 0 rho T is 1 at every height",
                   "physics.mach");
  }
}

void check_fluid(const Case& problem) {
  const Case::Physics& physics = problem.physics;
  const Case::Initial& initial = problem.initial;
  if (physics.fluid == Case::Fluid::gas) {
    if (!physics.expansion) return;
    throw KeyError("physics.expansion", "is for a liquid, but physics.fluid is \"gas\"",
                   "physics.fluid");
  }
  const auto refuse = [](bool given, const char* key, const char* reason) {
    if (given)
      throw KeyError(key, fmt::format("does not fit a liquid, {}", reason), "physics.fluid");
  };
  const auto is_one = [&](const Formula& formula) {
    const Expression expression(formula, formula_constants(problem), {"x", "y", "z", "T"});
    return expression.is_constant() && expression({}) == 1;
  };
  const char* even = "whose density is 1";
  refuse(physics.mach != 0, "physics.mach", "which carries no sound");
  refuse(initial.density && (names_table(*initial.density) || !is_one(*initial.density)),
         "initial.density", even);
  refuse(initial.entropy.has_value(), "initial.entropy", even);
  refuse(initial.bottom_pressure.has_value(), "initial.bottom_pressure", even);
  refuse(initial.top_pressure.has_value(), "initial.top_pressure", even);
  refuse(physics.face_means == Case::FaceMeans::isentropic, "physics.face_means", even);
  refuse(physics.dissipation != Case::Dissipation::none, "physics.dissipation",
         "for which the grid must resolve the flow");
  const char* uniform = "whose properties are uniform; set physics.reynolds and physics.prandtl";
  refuse(!is_one(physics.viscosity), "physics.viscosity", uniform);
  refuse(!is_one(physics.conductivity), "physics.conductivity", uniform);
}

void check_time(const Case& problem) {
  const Case::Time& time = problem.time;
  if (time.end == infinity && !time.steady) {
    throw KeyError("time.end", "a finite end is needed, unless time.steady is given");
  }
  if (!time.start && !problem.initial.file) {
    throw KeyError("time.start", "\"file\" needs initial.file");
  }
  if (time.start && time.end < *time.start) {
    const std::string least =
        *time.start == 0 ? "zero or positive" : fmt::format("at least time.start, {}", *time.start);
    throw KeyError("time.end", fmt::format("must be {}, not {}", least, time.end), "time.start");
  }
  refuse_both(time.dt && time.cfl, "time.cfl", "time.dt");
  if (!time.dt && !time.cfl) throw KeyError("time.dt", "either this or time.cfl is needed");
}

void check_wall(const Case& problem, int axis, int side) {
  const Case::Wall& wall = (*problem.boundary[axis])[side];
  const Case::Physics& physics = problem.physics;
  const std::string name = wall_section(axis, side);
  const auto needs_finite = [&](const std::string& key, const char* reason, const char* number,
                                double value) {
    if (!std::isinf(value)) return;
    throw KeyError(name + key, fmt::format("{}, but {} is infinite", reason, number), number);
  };

  if (problem.grid[axis].cells < 2) {
    throw KeyError(
        name,
        "walls need at least 2 cells between them, but grid.cells has 1 along " + axis_name(axis),
        "grid.cells");
  }

  if (wall.velocity) {
    const Expression normal((*wall.velocity)[axis], formula_constants(problem),
                            {"x", "y", "z", "t"});
    if (!normal.is_constant() || normal({}) != 0) {
      throw KeyError(name + ".velocity",
                     fmt::format("nothing may flow through a wall: the {} component, normal to it, "
                                 "must be 0",
                                 axis_name(axis)));
    }
    needs_finite(".velocity", "unlike \"free-slip\", a no-slip or sliding wall needs viscosity",
                 "physics.reynolds", physics.reynolds);
  }

  refuse_both(wall.temperature && wall.heat_flux, name + ".heat_flux", name + ".temperature");
  if (wall.temperature || wall.heat_flux) {
    const char* key = wall.temperature ? ".temperature" : ".heat_flux";
    needs_finite(key, "needs heat conduction", "physics.reynolds", physics.reynolds);
    needs_finite(key, "needs heat conduction", "physics.prandtl", physics.prandtl);
  }

  if (wall.magnetic == Case::Wall::Magnetic::pseudo_vacuum) {
    needs_finite(".magnetic", "\"pseudo-vacuum\" needs resistivity", "physics.magnetic_reynolds",
                 physics.magnetic_reynolds);
  } else if (wall.applied_field) {
    throw KeyError(name + ".applied_field",
                   "a conducting wall shields the fluid from it; set magnetic = \"pseudo-vacuum\", "
                   "or give the field as initial.magnetic_field",
                   name + ".magnetic");
  }
}

}  // namespace

void validate(const Case& problem) {
  check_ranges(problem);
  check_physics(problem.physics);
  check_grid(problem);
  check_fluid(problem);
  check_initial(problem);
  check_time(problem);
  for (int axis = 0; axis < 3; ++axis) {
    if (!problem.boundary[axis]) continue;
    if (problem.forcing.bulk_velocity[axis]) {
      throw KeyError("forcing.bulk_velocity." + axis_name(axis),
                     fmt::format("needs a periodic direction, but {} has walls", axis_name(axis)),
                     wall_section(axis, 0));
    }
    for (int side = 0; side < 2; ++side) check_wall(problem, axis, side);
  }
}

}  // namespace sotto
