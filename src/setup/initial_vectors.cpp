// The initial velocity and magnetic field.

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "operators/arithmetic.hpp"
#include "physics/start.hpp"
#include "setup/curl_of_formula.hpp"
#include "setup/initial_state.hpp"
#include "setup/noise.hpp"
#include "setup/projection.hpp"
#include "sotto/error.hpp"

namespace sotto {

void InitialState::add_potential(const char* key, const VectorFormula& potential, const Vector& sum,
                                 const Vector& spare) {
  if (!add_curl_of(model_->frame, key, potential, sum, model_->scratch_vector, spare)) {
    model_->remarks.warn(key, fmt::format("{}: its curl varies along a direction that has one "
                                          "cell, and is taken in the middle of that cell",
                                          key));
  }
}

void InitialState::add_random(int stream, double rms, const Vector& sum, const Vector& spare) {
  if (rms == 0) return;
  const Mesh& mesh = model_->mesh();
  const Vector& edges = model_->scratch_vector;
  const Vector& curl = spare;
  draw_random_potential(model_->frame, initial_->random->seed, stream, edges);
  for (const Field& scratch : curl.components) clear(scratch);
  add_curl(mesh, 1, edges, curl);
  const double size = std::sqrt(mean_square(mesh, curl) / 3);
  if (size > 0) {
    add_curl(mesh, rms / size, edges, sum);
  } else {
    model_->remarks.warn("no noise", "initial.random adds nothing on a grid of one cell");
  }
}

void InitialState::add_components(const char* key, const VectorFormula& formulas,
                                  const Vector& sum) {
  const Frame& frame = model_->frame;
  const Field& scratch = model_->scratch;
  for (int axis = 0; axis < 3; ++axis) {
    frame.sample(frame.compile(key, formulas[frame.user_axis(axis)]), on_faces(axis), scratch);
    add(1, scratch, sum[axis]);
  }
}

/// Replaces the components that the file holds, and returns whether there are any.
bool InitialState::read_components(const char* prefix, const Vector& vector, double noise) {
  bool any = false;
  for (int axis = 0; axis < 3; ++axis) {
    any = read(prefix + model_->frame.name(axis), on_faces(axis), vector[axis]) || any;
  }
  if (any && noise > 0) {
    model_->remarks.note(
        fmt::format("initial.random adds no noise to those of {0}x, {0}y and {0}z "
                    "that initial.file holds",
                    prefix));
  }
  return any;
}

void InitialState::make_solenoidal(const char* name, const Vector& v, const VectorRules& walls,
                                   const char* remark) {
  const auto [change, imbalance] = project(model_->domain(), model_->pressure_solver, v, walls);
  report_imbalance(model_->remarks, name, imbalance);
  if (change > 1e-9 * std::sqrt(mean_square(model_->mesh(), v))) {
    model_->remarks.note(
        fmt::format("the initial {} was made divergence-free, which changed it by up to {:.2g}{}",
                    name, change, remark));
  }
}

void InitialState::set_velocity(const Vector& u, const Vector& spare) {
  const Mesh& mesh = model_->mesh();
  const VectorRules& slip = model_->walls().slip;
  const double noise = initial_->random ? initial_->random->velocity : 0;
  add_components("initial.velocity", initial_->velocity, u);
  add_potential("initial.stream_function", {0, 0, initial_->stream_function}, u, spare);
  add_random(0, noise, u, spare);
  const bool from_file = read_components("u_", u, noise);

  for (const Opening& opening : model_->surroundings.openings()) {
    if (!opening.outlet) set_inflow(mesh, opening, {1, 1}, u, u);
  }
  const double with_walls = mean_square(mesh, u);
  model_->halo.fill(u, slip);
  if (with_walls - mean_square(mesh, u) > 1e-10 * with_walls) {
    throw InputError(fmt::format(
        "{}: the flow passes through a wall; the velocity across a closed wall must be zero on it",
        from_file ? "initial.file" : "initial.velocity"));
  }
  if (!initial_->project_velocity) return;
  if (from_file && (keeps_snapshot_velocity() || measure_divergence(mesh, u).relative() < 1e-12)) {
    return;
  }
  make_solenoidal("velocity", u, slip, "; initial.project_velocity = false keeps it as given");
}

/// The divergence in a snapshot belongs to its sound or its heating, if this case can have them.
bool InitialState::keeps_snapshot_velocity() const {
  const std::optional<Case>& source = file_->snapshot_case();
  if (!source || model_->now.fluid.liquid || file_has_other_divergence()) return false;
  const bool expands = model_->surroundings.heated() || model_->now.fluid.conductivity > 0;
  return model_->problem.physics.mach > 0 || (source->physics.mach == 0 && expands);
}

void InitialState::set_field(const Vector& b, const Vector& spare) {
  const Mesh& mesh = model_->mesh();
  const VectorRules& walls = model_->walls().field;
  const double noise = initial_->random ? initial_->random->magnetic_field : 0;
  add_components("initial.magnetic_field", initial_->magnetic_field, b);
  add_potential("initial.vector_potential", initial_->vector_potential, b, spare);
  add_random(1, noise, b, spare);
  const bool from_file = read_components("B_", b, noise);

  model_->halo.fill(b, walls);
  const Divergence divergence = measure_divergence(mesh, b);
  // Single-precision data passes, and is then cleaned. So does the difference between the orders.
  double allowed = 1e-5;
  if (from_file && file_has_other_divergence()) allowed = file_->snapshot_case() ? infinity : 0.02;
  if (from_file && divergence.relative() > allowed) {
    throw InputError(fmt::format(
        "{}: B_x, B_y and B_z are not solenoidal: div B reaches {:.3g}, and at most {:.3g} was "
        "expected. Make them the discrete curl of a potential on the edges",
        initial_->file->string(), divergence.largest,
        allowed * divergence.largest / divergence.relative()));
  }
  const double size = std::sqrt(mean_square(mesh, b)) / mesh.narrowest_cell();
  if (std::abs(divergence.mean) > (from_file ? 1e-7 : 1e-13) * size) {
    throw InputError(fmt::format(
        "initial.magnetic_field: the field through the walls breaks div B = 0: its net flux out of "
        "the box is {:.3g} per volume. Give a field that varies as initial.vector_potential",
        divergence.mean));
  }
  if (!from_file || file_->interpolated() || divergence.relative() > 1e-12) {
    remove_net_flux(divergence, b);
    make_solenoidal("magnetic field", b, walls, "");
  }
  remark_on_applied_field(b, from_file);
}

/// Rounding can leave a little flux through the walls, which no projection would remove.
void InitialState::remove_net_flux(const Divergence& divergence, const Vector& b) {
  const Mesh& mesh = model_->mesh();
  int axis = 0;
  while (axis < 3 && mesh.line(axis).periodic) ++axis;
  if (axis == 3) return;
  const Frame& frame = model_->frame;
  if (std::abs(divergence.mean) * frame.length(axis) < 1e-15 * divergence.largest_value) return;
  const std::vector<double>& widths = mesh.line(axis).widths;
  std::vector<double> distance(widths.size() + 1);
  std::partial_sum(widths.begin(), widths.end(), distance.begin() + 1);
  const Field& ramp = model_->scratch;
  frame.tabulate([&](const auto& face) { return distance[face[axis]] - distance.back() / 2; },
                 ramp);
  add(-divergence.mean, ramp, b[axis]);
}

/// A file's field is a state, which may be mostly induced, so it is never taken as the applied one.
void InitialState::remark_on_applied_field(const Vector& b, bool from_file) {
  if (model_->surroundings.applies_potential()) {
    model_->remarks.note(
        "the applied field at pseudo-vacuum walls includes the curl of initial.vector_potential; "
        "a wall's applied_field sets another");
  }
  for (int wall = 0; wall < 6 && from_file; ++wall) {
    const int axis = wall / 2;
    const int side = wall % 2;
    const auto& sides = model_->problem.boundary[model_->frame.user_axis(axis)];
    if (!sides || (*sides)[side].magnetic != Case::Wall::Magnetic::pseudo_vacuum ||
        (*sides)[side].applied_field || jump_at_wall(model_->mesh(), b, axis, side) < 0.25) {
      continue;
    }
    model_->remarks.warn(
        "applied field",
        fmt::format("the field of initial.file is not the applied one at boundary.{}_{}, and will "
                    "leak out there. The applied field comes from the case's formulas alone: give "
                    "the wall its applied_field",
                    model_->frame.name(axis), side == 0 ? "low" : "high"));
  }
}

}  // namespace sotto
