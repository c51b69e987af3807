#include "equations/flow/disturbance.hpp"

#include <algorithm>
#include <cmath>

#include "operators/arithmetic.hpp"
#include "physics/start.hpp"

namespace sotto {
namespace {

double largest_gravity(const Model& model, int axis) {
  const auto& gravity = model.problem.forcing.gravity;
  if (!gravity) return 0;
  const Frame& frame = model.frame;
  Frame::Staging values;
  frame.sample(frame.compile("forcing.gravity", (*gravity)[frame.user_axis(axis)]), on_faces(axis),
               model.surroundings.time(), values);
  upload(values, model.scratch.values);
  return largest_size(model.mesh(), model.scratch);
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

double unsettling_speed(const Model& model, const State& state, const Vector& field,
                        const Speeds& speeds, double lightness) {
  const Mesh& mesh = model.mesh();
  const Fluid& fluid = model.now.fluid;
  if (mesh.dimensions() == 1 || fluid.viscosity == 0) return 0;
  const double length = mesh.longest_side();
  double speed = 0;
  double gravity = 0;
  for (int axis = 0; axis < mesh.dimensions(); ++axis) {
    const Field& b = field[axis];
    const double bending = find_extreme(mesh, b, 1).value - find_extreme(mesh, b, -1).value;
    speed = std::max({speed, largest_size(mesh, state.velocity[axis]),
                      bending * std::sqrt(fluid.magnetism / speeds.least_density)});
    gravity = std::max(gravity, largest_gravity(model, axis));
  }
  const double buoyancy = std::sqrt(gravity * length * lightness);
  const double heat = fluid.conductivity / fluid.gamma;
  // No flow is known to be unstable at a Reynolds number, or a root of the Rayleigh number, of 5.
  const bool damped = length * speed <= 5 * fluid.viscosity &&
                      length * buoyancy <= 5 * std::sqrt(fluid.viscosity * heat);
  return damped ? 0 : std::max(speed, buoyancy);
}

void stir(const Model& model, double speed, const Vector& spare, const Vector& velocity) {
  const Mesh& mesh = model.mesh();
  const Vector& edges = model.scratch_vector;
  for (int axis = 0; axis < 3; ++axis) {
    clear(spare[axis]);
    const bool used = mesh.dimensions() == 3 || axis == 2;
    model.frame.tabulate([&](const auto& edge) { return used ? waves(mesh, axis, edge) : 0; },
                         edges[axis]);
  }
  add_curl(mesh, 1, edges, spare);
  const double size = std::sqrt(mean_square(mesh, spare));
  if (size > 0) add_curl(mesh, speed / size, edges, velocity);
  for (const Field& component : spare.components) clear(component);
}

}  // namespace sotto
