#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "sotto/case.hpp"

namespace sotto {

// Members of Case that are not written as their type alone would suggest.

struct CellCounts {
  std::array<Case::Direction, 3>& grid;
};
struct Extent {
  Case::Direction& direction;
};
struct FormulaOrWord {
  std::optional<Formula>& formula;
  const char* word;  ///< stands for no formula; empty where that has no name
};
struct NumberOrWord {
  std::optional<double>& number;
  const char* word;  ///< stands for no number
};
struct WallVelocity {
  std::optional<VectorFormula>& velocity;
};

// The words for each choice, in the order of its enumerators.

using Words = std::vector<std::string>;
inline Words words_for(Case::LorentzForce) {
  return {"nonconservative", "conservative", "vector-potential"};
}
inline Words words_for(Case::Scheme) { return {"midpoint", "implicit-euler"}; }
inline Words words_for(Case::Krylov) { return {"cg", "bicgstab"}; }
inline Words words_for(Case::Kernels) { return {"kokkos-kernels", "fused"}; }
inline Words words_for(Case::Wall::Magnetic) { return {"conducting", "pseudo-vacuum"}; }

inline std::string axis_name(int axis) { return {"xyz"[axis]}; }
inline std::string wall_section(int axis, int side) {
  return "boundary." + axis_name(axis) + (side == 0 ? "_low" : "_high");
}

/// The one list of keys, which reading, writing and checking all walk. Calls `key(name, member)`
/// for each, after asking `key.enter(section, optional)` about a section that may be absent.
template <class Visitor>
void for_each_key(Case& problem, Visitor& key) {
  key("title", problem.title);

  Case::Physics& physics = problem.physics;
  key("physics.mach", physics.mach);
  key("physics.gamma", physics.gamma);
  key("physics.reynolds", physics.reynolds);
  key("physics.magnetic_reynolds", physics.magnetic_reynolds);
  key("physics.prandtl", physics.prandtl);
  key("physics.alfven", physics.alfven);
  key("physics.womersley", physics.womersley);
  key("physics.lorentz_force", physics.lorentz_force);
  key("physics.evolve_potential", physics.evolve_potential);
  key("physics.viscosity", physics.viscosity);
  key("physics.conductivity", physics.conductivity);

  key("grid.cells", CellCounts{problem.grid});
  for (int axis = 0; axis < 3; ++axis) {
    const std::string name = "grid." + axis_name(axis);
    key(name, Extent{problem.grid[axis]});
    key(name + "_map", problem.grid[axis].map);
    key(name + "_first_cell", problem.grid[axis].first_cell);
    key(name + "_ratio", problem.grid[axis].ratio);
  }

  Case::Initial& initial = problem.initial;
  key("initial.velocity", initial.velocity);
  key("initial.stream_function", initial.stream_function);
  key("initial.project_velocity", initial.project_velocity);
  key("initial.magnetic_field", initial.magnetic_field);
  key("initial.vector_potential", initial.vector_potential);
  key("initial.pressure", FormulaOrWord{initial.pressure, "balanced"});
  key("initial.density", initial.density);
  key("initial.temperature", initial.temperature);
  key("initial.file", initial.file);
  if (key.enter("initial.random", initial.random)) {
    key("initial.random.seed", initial.random->seed);
    key("initial.random.velocity", initial.random->velocity);
    key("initial.random.magnetic_field", initial.random->magnetic_field);
  }

  Case::Time& time = problem.time;
  key("time.start", NumberOrWord{time.start, "file"});
  key("time.end", time.end);
  key("time.dt", time.dt);
  key("time.cfl", time.cfl);
  key("time.dt_max", time.dt_max);
  key("time.accuracy", time.accuracy);
  key("time.scheme", time.scheme);
  key("time.euler_steps", time.euler_steps);
  key("time.damp_ringing", time.damp_ringing);
  key("time.pressure_shift", time.pressure_shift);
  key("time.steady", time.steady);

  Case::Solver& solver = problem.solver;
  key("solver.tolerance", solver.tolerance);
  key("solver.max_iterations", solver.max_iterations);
  key("solver.max_retries", solver.max_retries);
  key("solver.krylov", solver.krylov);
  key("solver.kernels", solver.kernels);
  key("solver.mixing_depth", solver.mixing_depth);

  Case::Output& output = problem.output;
  key("output.every", output.every);
  key("output.velocity", output.velocity);
  key("output.magnetic_field", output.magnetic_field);
  key("output.vorticity", output.vorticity);
  key("output.current_density", output.current_density);
  key("output.checkpoint_every", output.checkpoint_every);
  key("output.checkpoint_seconds", output.checkpoint_seconds);

  for (int axis = 0; axis < 3; ++axis) {
    for (int side = 0; side < 2; ++side) {
      const std::string name = wall_section(axis, side);
      if (!key.enter(name, problem.boundary[axis])) continue;
      Case::Wall& wall = (*problem.boundary[axis])[side];
      key(name + ".velocity", WallVelocity{wall.velocity});
      key(name + ".heat_flux", wall.heat_flux);
      key(name + ".temperature",
          FormulaOrWord{wall.temperature, wall.heat_flux ? "" : "adiabatic"});
      key(name + ".magnetic", wall.magnetic);
      key(name + ".applied_field", wall.applied_field);
    }
  }

  key("forcing.gravity", problem.forcing.gravity);
  key("forcing.body_force", problem.forcing.body_force);
  key("forcing.heat_source", problem.forcing.heat_source);
}

/// The full name of every key, such as "time.end", and of every section. Constants have no list.
const std::vector<std::string>& all_keys();
const std::vector<std::string>& all_sections();

/// "initial.random" and "seed" of "initial.random.seed".
std::string section_of(const std::string& key);
std::string last_part(const std::string& key);

/// The keys that cannot be given together with this one.
std::vector<std::string> rivals_of(const std::string& key);

}  // namespace sotto
