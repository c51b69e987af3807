#pragma once

// What the currents of the inductionless model do, without the factor Ha^2 / Re.

#include "physics/currents.hpp"

namespace sotto {

/// Volume means, and a maximum.
struct CircuitTotals {
  double work = 0;  ///< of the force
  double fluid_heat = 0, all_heat = 0;
  double supplied = 0;   ///< by electrodes with a potential
  double imbalance = 0;  ///< the net current out of a corner's cell, over that cell's largest side
};
CircuitTotals measure_circuit(const Mesh& mesh, const Vector& u, const Currents& currents);

/// The volume means of a vector's components on edges, and of a value at corners.
std::array<double, 3> mean_on_edges(const Mesh& mesh, const Vector& v);
double mean_at_corners(const Mesh& mesh, const Field& f);

/// Means over a wall.
struct WallCircuit {
  double current = 0;  ///< into the fluid
  double potential = 0;
  double square_sheet_current = 0;
};
/// `wall` holds its corners. `conductance` is on its edges along each axis, and may be empty.
WallCircuit measure_wall_circuit(const Mesh& mesh, const Box& wall, int axis, const Vector& current,
                                 const Kokkos::Array<SideValues, 3>& conductance,
                                 const Currents& currents);

}  // namespace sotto
