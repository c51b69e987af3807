#include "setup/initial_state.hpp"

#include <fmt/format.h>

#include <cmath>

#include "diagnostics/derived.hpp"
#include "io/initial_file.hpp"
#include "operators/arithmetic.hpp"
#include "physics/momentum.hpp"
#include "physics/potential.hpp"
#include "physics/start.hpp"
#include "setup/projection.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

/// The SplitMix64 finaliser (Steele, Lea and Flood, 2014). Hashing a point's index, where a
/// generator would run in sequence, gives the same field on any number of threads or ranks.
std::uint64_t scramble(std::uint64_t bits) {
  bits += 0x9e3779b97f4a7c15U;
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31U);
}

}  // namespace

InitialState::InitialState(Model& model)
    : model_(&model),
      initial_(&model.problem.initial),
      initial_time_(model.problem.time.start.value_or(0)) {
  if (initial_->file) file_ = open_initial_file(model.problem);
}

bool InitialState::read(const std::string& name, const Staggering& staggering, const Field& field) {
  if (!file_) return false;
  const std::optional<Array> array = file_->read_array(name, model_->frame.block(staggering));
  if (array) model_->frame.from_array(*array, staggering, field);
  return array.has_value();
}

bool InitialState::read(const char* prefix, const Vector& vector) {
  bool any = false;
  for (int axis = 0; axis < 3; ++axis) {
    any = read(prefix + model_->frame.name(axis), on_faces(axis), vector[axis]) || any;
  }
  return any;
}

void InitialState::add_components(const char* key, const VectorFormula& formulas,
                                  const Vector& sum) {
  const Frame& frame = model_->frame;
  const Field& scratch = model_->flow.density_change;
  for (int axis = 0; axis < 3; ++axis) {
    frame.sample(frame.compile(key, formulas[frame.user_axis(axis)]), on_faces(axis), scratch);
    add(1, scratch, sum[axis]);
  }
}

void InitialState::add_curl_of(const char* key, const VectorFormula& potential, const Vector& sum) {
  const Frame& frame = model_->frame;
  const Vector& edges = model_->flow.change;
  for (int axis = 0; axis < 3; ++axis) {
    frame.sample(frame.compile(key, potential[frame.user_axis(axis)]), on_edges(axis), edges[axis]);
  }
  add_curl(model_->mesh(), 1, edges, sum);
}

void InitialState::add_random(int stream, double rms, const Vector& sum) {
  if (rms == 0) return;
  const Frame& frame = model_->frame;
  const Mesh& mesh = frame.mesh();
  const Vector& edges = model_->flow.change;
  const Vector& curl = model_->flow.transport;
  for (int component = 0; component < 3; ++component) {
    const auto value = [&](const std::array<int, 3>& edge) {
      std::uint64_t bits = scramble(scramble(initial_->random->seed) + std::uint64_t{3} * stream +
                                    frame.user_axis(component));
      for (int user = 0; user < 3; ++user) {
        const int axis = frame.mesh_axis(user);
        const int index = edge[axis] % mesh.line(axis).cells();
        // With no potential along a wall, nothing passes through it.
        if (axis != component && !mesh.line(axis).periodic && index == 0) return 0.0;
        bits = scramble(bits + index);
      }
      return std::ldexp(static_cast<double>(bits >> 11U), -52) - 1;
    };
    frame.tabulate(value, edges[component]);
    clear(curl[component]);
  }
  add_curl(mesh, 1, edges, curl);
  const double size = std::sqrt(mean_square(mesh, curl) / 3);
  if (size > 0) add_curl(mesh, rms / size, edges, sum);
  for (const Field& scratch : curl.components) clear(scratch);
}

void InitialState::make_solenoidal(const char* name, const Vector& v, const VectorRules& walls,
                                   const char* remark) {
  const double change = project(model_->domain(), model_->pressure_solver, v, walls);
  if (change > 1e-9 * std::sqrt(mean_square(model_->mesh(), v))) {
    model_->remarks.note(
        fmt::format("the initial {} was made divergence-free, which changed it by up to "
                    "{:.2g}{}",
                    name, change, remark));
  }
}

void InitialState::set_vectors() {
  set_poisson_equation(model_->mesh(), {}, model_->pressure_solver.equation());
  model_->pressure_solver.prepare(true);
  set_velocity();
  set_field();
}

void InitialState::set_velocity() {
  const Vector& u = model_->flow.old.velocity;
  const VectorRules& slip = model_->surroundings.walls().slip;
  add_components("initial.velocity", initial_->velocity, u);
  add_curl_of("initial.stream_function", {0, 0, initial_->stream_function}, u);
  if (initial_->random) add_random(0, initial_->random->velocity, u);
  const bool from_file = read("u_", u);

  const double with_walls = mean_square(model_->mesh(), u);
  model_->halo.fill(u, slip);
  if (with_walls - mean_square(model_->mesh(), u) > 1e-10 * with_walls) {
    throw InputError(
        fmt::format("{}: the flow passes through a wall; the velocity across a wall "
                    "must be zero on it",
                    from_file ? "initial.file" : "initial.velocity"));
  }
  if (initial_->project_velocity && !from_file) {
    make_solenoidal("velocity", u, slip, "; initial.project_velocity = false keeps it as given");
  }
}

void InitialState::set_field() {
  const Mesh& mesh = model_->mesh();
  const Vector& b = model_->flow.old.field;
  const VectorRules& walls = model_->surroundings.walls().field;
  add_components("initial.magnetic_field", initial_->magnetic_field, b);
  add_curl_of("initial.vector_potential", initial_->vector_potential, b);
  if (initial_->random) add_random(1, initial_->random->magnetic_field, b);
  const bool from_file = read("B_", b);

  model_->halo.fill(b, walls);
  const double size = std::sqrt(mean_square(mesh, b)) / mesh.narrowest_cell();
  const Divergence divergence = load_divergence(mesh, b, model_->krylov_space.source);
  // Single-precision data passes, and is then cleaned.
  if (from_file && divergence.largest > 1e-5 * size) {
    throw InputError(fmt::format(
        "{}: B_x, B_y and B_z are not solenoidal: div B reaches {:.3g}, and at most {:.3g} was "
        "expected. Make them the discrete curl of a potential on the edges",
        initial_->file->string(), divergence.largest, 1e-5 * size));
  }
  if (std::abs(divergence.mean) > (from_file ? 1e-7 : 1e-13) * size) {
    throw InputError(fmt::format(
        "initial.magnetic_field: the field through the walls breaks div B = 0: its net flux out of "
        "the box is {:.3g} per volume. Give a field that varies as initial.vector_potential",
        divergence.mean));
  }
  if (!from_file || divergence.largest > 1e-12 * size)
    make_solenoidal("magnetic field", b, walls, "");
}

void InitialState::find_absent_physics() {
  const Mesh& mesh = model_->mesh();
  Flow& f = model_->flow;
  const auto vanishes = [&](const Vector& v, int axis) {
    return find_extreme(mesh, v[axis], 1).value == 0 && find_extreme(mesh, v[axis], -1).value == 0;
  };
  const Surroundings& outside = model_->surroundings;
  if (mean_square(mesh, f.old.field) == 0 && !outside.applies_field()) f.fluid.magnetism = 0;
  f.planar = mesh.dimensions() == 2 && vanishes(f.old.velocity, 2) && vanishes(f.old.field, 2) &&
             !outside.acts_along(2);
}

void InitialState::require_positive(const Field& field, const std::string& what) const {
  const Extreme least = find_extreme(model_->mesh(), field, -1);
  if (least.value > 0) return;
  throw InputError(fmt::format("{} must be positive, but is {:g} in {}", what, least.value,
                               model_->frame.describe(least.cell)));
}

double InitialState::set_thermodynamics() {
  const Frame& frame = model_->frame;
  const Mesh& mesh = model_->mesh();
  Flow& f = model_->flow;

  bool has_pressure = read("pressure", in_cells, f.old.pressure);
  if (!has_pressure && initial_->pressure) {
    frame.sample(frame.compile("initial.pressure", *initial_->pressure), in_cells, f.old.pressure);
    has_pressure = true;
  }
  const double mean_pressure = mean(mesh, f.old.pressure);
  rescale(f.old.pressure, 1, -mean_pressure);
  f.old.background = 1 + f.fluid.compressibility * mean_pressure;

  Field temperature;
  if (read("density", in_cells, f.old.density)) {
    require_positive(f.old.density, "initial.file: density");
  } else if (initial_->temperature) {
    temperature = f.heat;
    frame.sample(frame.compile("initial.temperature", *initial_->temperature), in_cells,
                 temperature);
    require_positive(temperature, "initial.temperature");
    density_from_temperature(mesh, f, temperature);
  } else {
    frame.sample(frame.compile("initial.density", initial_->density.value_or(1)), in_cells,
                 f.old.density);
    require_positive(f.old.density, "initial.density");
  }
  if (!has_pressure) balance_pressure(temperature);

  const std::string too_low =
      fmt::format("initial.pressure{} is too low for this Mach number: 1 + gamma Ma^2 p leaves ",
                  has_pressure ? "" : ", as balanced,");
  require_positive(f.old.density, too_low + "a density that");
  compute_temperature(mesh, f, f.density_change);
  require_positive(f.density_change, too_low + "a temperature that");
  clear(f.heat);
  for (const Field& scratch : f.change.components) clear(scratch);
  model_->complete_state();
  return mean_pressure;
}

/// The pressure that keeps div u as it is. At a given temperature the density follows the pressure,
/// so that takes a few rounds.
void InitialState::balance_pressure(const Field& temperature) {
  const Mesh& mesh = model_->mesh();
  const Flow& f = model_->flow;
  Helmholtz& poisson = model_->pressure_solver;
  const bool density_follows = temperature.exists() && f.fluid.compressibility > 0;
  constexpr int most_rounds = 200;
  double last = infinity;
  for (int round = 0; round < most_rounds; ++round) {
    model_->complete_state();
    model_->reset_midpoint();
    model_->derive_transport();
    if (f.potential.current.exists()) complete_potential(model_->domain(), f.potential);
    predict_velocity(model_->domain(), f);
    change_to_acceleration(model_->domain(), f);
    set_poisson_equation(mesh, f.old.density, poisson.equation());
    poisson.prepare(true);
    const double change = project(model_->domain(), poisson, f.change,
                                  model_->surroundings.walls().slip, f.old.density, f.old.pressure);
    rescale(f.old.pressure, 1, -mean(mesh, f.old.pressure));
    if (!density_follows) return;
    density_from_temperature(mesh, f, temperature);
    if (!(change > 0 && (change < last || round < 5))) return;
    last = change;
  }
}

}  // namespace sotto
