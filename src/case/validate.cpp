#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/constants.hpp"
#include "case/encoding.hpp"
#include "case/expression.hpp"
#include "case/key_error.hpp"
#include "case/keys.hpp"

namespace sotto {
namespace {

/// The values that a number may take. NaN is in no range.
struct Range {
  double least;
  double greatest;
  const char* description;
};
constexpr double tiny = std::numeric_limits<double>::min();
constexpr double huge = std::numeric_limits<double>::max();
constexpr Range any_number{-infinity, infinity, "a number"};
constexpr Range finite{-huge, huge, "finite"};
constexpr Range not_negative{0, huge, "zero or positive, and finite"};
constexpr Range positive{tiny, huge, "positive and finite"};
constexpr Range positive_or_infinite{tiny, infinity, "positive, or inf"};

void check(const std::string& key, std::optional<double> value, const Range& range) {
  if (!value || (*value >= range.least && *value <= range.greatest)) return;
  throw KeyError(key, fmt::format("must be {}, not {}", range.description, *value));
}

void refuse_both(bool both, const std::string& key, const std::string& rival) {
  if (both) throw KeyError(key, "cannot be given together with " + rival, rival);
}

/// Checks formulas of one set of variables: that they compile, and a constant one's range.
struct FormulaCheck {
  std::map<std::string, double> constants;
  std::vector<std::string> variables;

  [[nodiscard]] std::optional<double> constant_value(const Formula& formula) const {
    const Expression expression(formula, constants, variables);
    return expression.is_constant() ? std::optional(expression({})) : std::nullopt;
  }

  void operator()(const std::string& key, const std::optional<Formula>& formula,
                  const Range& range = finite) const {
    if (formula) check(key, blaming(key, [&] { return constant_value(*formula); }), range);
  }

  void operator()(const std::string& key, const std::optional<VectorFormula>& vector) const {
    if (!vector) return;
    for (const Formula& component : *vector) (*this)(key, component);
  }
};

void check_text(const std::string& key, const std::string& text) {
  if (!is_utf8(text)) throw KeyError(key, "is not valid UTF-8");
  if (text.size() > 10'000) throw KeyError(key, "is longer than 10000 bytes");
  if (text.find('\0') != std::string::npos) throw KeyError(key, "holds a null character");
}

void check_physics(const Case& problem) {
  const Case::Physics& physics = problem.physics;
  check("physics.mach", physics.mach, not_negative);
  check("physics.gamma", physics.gamma, {std::nextafter(1.0, 2.0), huge, "above 1 and finite"});
  check("physics.reynolds", physics.reynolds, positive_or_infinite);
  check("physics.magnetic_reynolds", physics.magnetic_reynolds, positive_or_infinite);
  check("physics.prandtl", physics.prandtl, positive_or_infinite);
  check("physics.alfven", physics.alfven, positive);
  check("physics.womersley", physics.womersley, positive);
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
  const FormulaCheck formula{formula_constants(problem), {"T"}};
  formula("physics.viscosity", physics.viscosity, positive);
  formula("physics.conductivity", physics.conductivity, positive);
}

void check_direction(const Case& problem, int axis) {
  Case::Direction direction = problem.grid[axis];
  const std::string name = "grid." + axis_name(axis);
  check("grid.cells", direction.cells, {1, 1 << 30, "between 1 and 2^30 in each direction"});
  check(name, direction.low, finite);
  check(name, direction.high, finite);
  if (!(direction.low < direction.high) || std::isinf(direction.high - direction.low)) {
    throw KeyError(name,
                   fmt::format("must go from low to high over a finite length, not from {} to {}",
                               direction.low, direction.high));
  }
  refuse_both(direction.map && direction.first_cell, name + "_first_cell", name + "_map");
  refuse_both(direction.map && direction.ratio, name + "_ratio", name + "_map");
  refuse_both(direction.first_cell && direction.ratio, name + "_ratio", name + "_first_cell");
  check(name + "_first_cell", direction.first_cell, positive);
  check(name + "_ratio", direction.ratio, {1, huge, "at least 1, and finite"});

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
  const FormulaCheck formula{formula_constants(problem), {"x", "y", "z"}};
  formula("initial.velocity", initial.velocity);
  formula("initial.stream_function", initial.stream_function);
  formula("initial.magnetic_field", initial.magnetic_field);
  formula("initial.vector_potential", initial.vector_potential);
  formula("initial.pressure", initial.pressure);
  formula("initial.density", initial.density, positive);
  formula("initial.temperature", initial.temperature, positive);
  refuse_both(initial.density && initial.temperature, "initial.temperature", "initial.density");
  if (initial.random) {
    check("initial.random.velocity", initial.random->velocity, not_negative);
    check("initial.random.magnetic_field", initial.random->magnetic_field, not_negative);
  }
  if (initial.file) {
    if (initial.file->empty()) throw KeyError("initial.file", "the file's name is empty");
    check_text("initial.file", initial.file->string());
  }
}

void check_time(const Case::Time& time) {
  if (time.end == infinity && !time.steady) {
    throw KeyError("time.end", "a finite end is needed, unless time.steady is given");
  }
  check("time.end", time.end, {0, infinity, "zero or positive"});
  refuse_both(time.dt && time.cfl, "time.cfl", "time.dt");
  if (!time.dt && !time.cfl) throw KeyError("time.dt", "either this or time.cfl is needed");
  check("time.dt", time.dt, positive);
  check("time.cfl", time.cfl, positive);
  check("time.dt_max", time.dt_max, positive_or_infinite);
  check("time.start", time.start, finite);
  check("time.accuracy", time.accuracy, {0, 1, "between 0 and 1"});
  check("time.euler_steps", time.euler_steps, not_negative);
  check("time.pressure_shift", time.pressure_shift, {0, 0.25, "between 0 and 0.25"});
  check("time.steady", time.steady, positive);
}

void check_solver(const Case::Solver& solver) {
  check("solver.tolerance", solver.tolerance,
        {tiny, std::nextafter(1.0, 0.0), "above 0 and below 1"});
  check("solver.max_iterations", solver.max_iterations, {1, huge, "at least 1"});
  check("solver.max_retries", solver.max_retries, {0, 30, "between 0 and 30"});
  check("solver.mixing_depth", solver.mixing_depth, {0, 100, "between 0 and 100"});
}

void check_output(const Case::Output& output) {
  check("output.every", output.every, positive_or_infinite);
  check("output.checkpoint_every", output.checkpoint_every, positive_or_infinite);
  check("output.checkpoint_seconds", output.checkpoint_seconds, positive_or_infinite);
}

void check_wall(const Case& problem, int axis, int side, const FormulaCheck& formula) {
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

  formula(name + ".velocity", wall.velocity);
  if (wall.velocity) {
    if (formula.constant_value((*wall.velocity)[axis]) != 0.0) {
      throw KeyError(name + ".velocity",
                     fmt::format("nothing may flow through a wall: the {} component, normal to it, "
                                 "must be 0",
                                 axis_name(axis)));
    }
    needs_finite(".velocity", "unlike \"free-slip\", a no-slip or sliding wall needs viscosity",
                 "physics.reynolds", physics.reynolds);
  }

  refuse_both(wall.temperature && wall.heat_flux, name + ".heat_flux", name + ".temperature");
  formula(name + ".temperature", wall.temperature, positive);
  formula(name + ".heat_flux", wall.heat_flux);
  if (wall.temperature || wall.heat_flux) {
    const char* key = wall.temperature ? ".temperature" : ".heat_flux";
    needs_finite(key, "needs heat conduction", "physics.reynolds", physics.reynolds);
    needs_finite(key, "needs heat conduction", "physics.prandtl", physics.prandtl);
  }

  formula(name + ".applied_field", wall.applied_field);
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

void check_walls_and_forcing(const Case& problem) {
  const FormulaCheck formula{formula_constants(problem), {"x", "y", "z", "t"}};
  for (int axis = 0; axis < 3; ++axis) {
    if (!problem.boundary[axis]) continue;
    for (int side = 0; side < 2; ++side) check_wall(problem, axis, side, formula);
  }
  formula("forcing.gravity", problem.forcing.gravity);
  formula("forcing.body_force", problem.forcing.body_force);
  formula("forcing.heat_source", problem.forcing.heat_source);
}

}  // namespace

void validate(const Case& problem) {
  check_text("title", problem.title);
  check_physics(problem);
  for (const auto& [name, value] : problem.constants) {
    check_constant_name(name);
    check("constants." + name, value, any_number);
  }
  check_grid(problem);
  check_initial(problem);
  check_time(problem.time);
  check_solver(problem.solver);
  check_output(problem.output);
  check_walls_and_forcing(problem);
}

}  // namespace sotto
