#pragma once

#include <map>
#include "physics/fields.hpp"
#include "setup/frame.hpp"
#include "setup/remarks.hpp"
#include "setup/surroundings.hpp"
#include "solvers/helmholtz.hpp"

namespace sotto {

/// A field of the solution, as formulas and records see it.
struct StateField {
  Field level, mid;
  Staggering staggering = in_cells;
};

/// What all equations of a case share: its grid, coefficients, walls and work space.
struct Model {
  Model(const Case& given, const std::array<int, 3>& ranks, Notify notify, Memory::Use use);
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  [[nodiscard]] const Mesh& mesh() const { return frame.mesh(); }
  [[nodiscard]] const Boundaries& walls() const { return surroundings.walls(); }
  [[nodiscard]] Domain domain() const { return {mesh(), halo, walls()}; }
  [[nodiscard]] SolverContext solvers();
  /// Only the end state matters.
  [[nodiscard]] bool marching() const { return problem.time.steady.has_value(); }

  [[nodiscard]] bool prescribed() const { return problem.physics.flow == Case::Flow::prescribed; }
  /// Enters the components of a vector on faces into `state`, as `prefix` and the user's axes.
  void show(const std::string& prefix, const Vector& level, const Vector& mid);

  const Case problem;
  Remarks remarks;
  Conditions now;
  /// The equations are solved together by a direct solver, and are not relaxed.
  bool direct = false;
  /// The equations' time over the user's: Re / Wo^2.
  const double time_scale;
  Frame frame;
  Memory memory;
  Halo halo;
  Surroundings surroundings;
  KrylovSpace krylov_space;
  /// For the pressure, and between steps for projections.
  Helmholtz pressure_solver;
  /// Anyone may use these, and nobody may count on what they hold.
  Vector scratch_vector;
  Field scratch;
  /// By their names in snapshots. Each equation enters its own, before any formula is compiled.
  std::map<std::string, StateField> state;
};

}  // namespace sotto
