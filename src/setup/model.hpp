#pragma once

#include <optional>

#include "physics/flow.hpp"
#include "physics/properties.hpp"
#include "setup/frame.hpp"
#include "setup/remarks.hpp"
#include "setup/surroundings.hpp"
#include "solvers/helmholtz.hpp"

namespace sotto {

/// A case on the device: its grid, fields, walls and linear solver.
struct Model {
  Model(const Case& given, const std::array<int, 3>& ranks, Notify notify);
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  [[nodiscard]] const Mesh& mesh() const { return frame.mesh(); }
  [[nodiscard]] Domain domain() const { return {mesh(), halo, surroundings.walls()}; }
  [[nodiscard]] SolverContext solvers();

  /// Sets walls and forcing to a time, and the old level's ghosts to match.
  void set_time(double time) { set_time(time, time); }
  void set_time(double time, double heat_time);
  /// Fills the old level's ghosts after its values were set from outside.
  void complete_state();
  /// Makes the midpoint a copy of the old level.
  void reset_midpoint();
  /// Updates all that follows from the midpoint's density, pressure and velocity.
  void derive_transport() const;
  /// Ohm's law needs the transport velocity mirrored at walls, and the viscous heating needs it to
  /// follow them. Call this before the latter; derive_transport() undoes it.
  void attach_transport_to_walls() const;

  const Case problem;
  Remarks remarks;
  Frame frame;
  Memory memory;
  Halo halo;
  Surroundings surroundings;
  Flow flow;
  std::optional<PropertyTable> viscosity_table, conductivity_table;
  KrylovSpace krylov_space;
  Helmholtz pressure_solver;
};

}  // namespace sotto
