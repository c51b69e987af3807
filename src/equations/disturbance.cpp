#include "equations/disturbance.hpp"

#include <algorithm>
#include <cmath>

#include "operators/arithmetic.hpp"
#include "physics/start.hpp"

namespace sotto {
namespace {

double largest(const Mesh& mesh, const Field& field) {
  return std::max(find_extreme(mesh, field, 1).value, -find_extreme(mesh, field, -1).value);
}

/// A few long waves of unrelated phases, which vanish on the walls.
double waves(const Mesh& mesh, int component, const std::array<int, 3>& edge) {
  constexpr double pi = 3.14159265358979323846;
  double product = 1;
  for (int axis = 0; axis < mesh.dimensions(); ++axis) {
    const Line& line = mesh.line(axis);
    const double s = 1.0 * (edge[axis] % line.cells()) / line.cells();
    double sum = 0;
    for (int n = 1; n <= 8; ++n) {
      sum += line.periodic ? std::sin(2 * pi * n * s + n * n + component) / n
                           : std::sin(pi * n * s) / (n * n);
    }
    product *= sum;
  }
  return product;
}

}  // namespace

double unsettling_speed(const Model& model, const Speeds& speeds) {
  const Mesh& mesh = model.mesh();
  const Flow& f = model.flow;
  if (mesh.dimensions() == 1 || f.fluid.viscosity == 0) return 0;
  double length = 0;
  double speed = 0;
  double gravity = 0;
  for (int axis = 0; axis < mesh.dimensions(); ++axis) {
    length = std::max(length, mesh.line(axis).length());
    const Field& b = f.old.field[axis];
    const double bending = find_extreme(mesh, b, 1).value - find_extreme(mesh, b, -1).value;
    speed = std::max({speed, largest(mesh, f.old.velocity[axis]),
                      bending * std::sqrt(f.fluid.magnetism / speeds.least_density)});
    if (f.forcing.gravity.exists())
      gravity = std::max(gravity, largest(mesh, f.forcing.gravity[axis]));
  }
  const double buoyancy =
      std::sqrt(gravity * length * (1 - speeds.least_density / speeds.greatest_density));
  const double heat = f.fluid.conductivity / f.fluid.gamma;
  // No flow is known to be unstable at a Reynolds number, or a root of the Rayleigh number, of 5.
  const bool damped = length * speed <= 5 * f.fluid.viscosity &&
                      length * buoyancy <= 5 * std::sqrt(f.fluid.viscosity * heat);
  return damped ? 0 : std::max(speed, buoyancy);
}

void disturb(Model& model, double speed) {
  const Mesh& mesh = model.mesh();
  const Flow& f = model.flow;
  for (int axis = 0; axis < 3; ++axis) {
    clear(f.transport[axis]);
    const bool used = mesh.dimensions() == 3 || axis == 2;
    model.frame.tabulate([&](const auto& edge) { return used ? waves(mesh, axis, edge) : 0; },
                         f.change[axis]);
  }
  add_curl(mesh, 1, f.change, f.transport);
  const double size = std::sqrt(mean_square(mesh, f.transport));
  if (size > 0) add_curl(mesh, speed / size, f.change, f.old.velocity);
  for (int axis = 0; axis < 3; ++axis) {
    clear(f.transport[axis]);
    clear(f.change[axis]);
  }
  model.complete_state();
}

}  // namespace sotto
