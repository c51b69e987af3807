#pragma once

// Kernels for making an initial state.

#include <cstdint>

#include "operators/elliptic.hpp"
#include "physics/fields.hpp"

namespace sotto {

/// Adds `scale` times the curl of a vector on edges, given on the closure, to one on faces.
void add_curl(const Mesh& mesh, double scale, const Vector& potential, const Vector& sum);

/// The volume mean of the square of a vector on faces.
double mean_square(const Mesh& mesh, const Vector& v);
std::array<double, 3> mean_vector(const Mesh& mesh, const Vector& v);

/// The Poisson equation whose diffusivity is 1 / density, or 1 if `density` does not exist.
void set_poisson_equation(const Mesh& mesh, const Field& density, const Elliptic& equation);

struct Divergence {
  double mean, largest;
  /// The largest of divergence times a cell's least width. Its round-off is alike in all cells.
  double imbalance;
  double largest_value;  ///< of any component of the vector

  [[nodiscard]] double relative() const { return imbalance == 0 ? 0 : imbalance / largest_value; }
};

Divergence measure_divergence(const Mesh& mesh, const Vector& v);

/// Sets `source` to minus the divergence, over `unit`.
void load_divergence(const Mesh& mesh, const Vector& v, double unit, const FloatField& source);

/// Takes `unit` times the flux of the solved Poisson equation from `v`, and adds as much of its
/// solution to `potential` if that exists. Returns the largest change to `v`.
double subtract_flux(const Mesh& mesh, const Elliptic& equation, double unit, const Field& density,
                     const Vector& v, const Field& potential);

/// How far a component along a wall, extrapolated to it, misses the value that its ghosts give it
/// there, as a part of that component's largest value.
double jump_at_wall(const Mesh& mesh, const Vector& v, int axis, int side);

/// Turns the velocity's update, as predict_velocity leaves it for mid = old, into the acceleration.
void change_to_acceleration(const Domain& domain, const Conditions& now, const Gas& gas,
                            const Vector& mass_flux, const Prediction& prediction);

/// Sets the ghost offsets that leave no current on the conducting walls, whatever the field through
/// them does along them.
void cancel_wall_currents(const Domain& domain, const Vector& field);

}  // namespace sotto
