#include "setup/surroundings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/state.hpp"
#include "setup/curl_of_formula.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

bool is_zero(const FieldFormula& formula) {
  return formula.expression.is_constant() && formula.expression({0, 0, 0, 0}) == 0;
}

}  // namespace

Surroundings::Surroundings(const Case& problem, const Fluid& fluid, const Frame& frame,
                           Memory& memory)
    : frame_(&frame), memory_(&memory), conductivity_(fluid.conductivity) {
  // In the order of the mesh's axes, which is that of the formulas' entries in a checkpoint.
  for (int axis = 0; axis < 3; ++axis) {
    for (const WallOf& wall : walls_of(problem)) {
      if (wall.axis == frame.user_axis(axis)) add_wall(problem, wall);
    }
  }

  const Case::Forcing& given = problem.forcing;
  if (given.heat_source || !heat_fluxes_.empty()) {
    const Formula source = given.heat_source.value_or(0);
    heat_source_ = frame.compile("forcing.heat_source", uses_state(problem, source) ? 0 : source);
    heat_ = memory.field("heat source", frame.mesh().layout());
    heated_ = true;
  }
  driven_ = heated_ || frame.mesh().has_walls() || given.body_force || given.drag ||
            given.rotation || given.random || given.electric_field ||
            problem.physics.flow == Case::Flow::prescribed;
  for (int axis = 0; axis < 3; ++axis) {
    const int user = frame.user_axis(axis);
    if (given.bulk_velocity[user]) driven_ = acts_along_[axis] = true;
    const bool pushed = given.body_force && !is_always(problem, (*given.body_force)[user], 0);
    streams_along_[axis] = !problem.boundary[user] && (given.bulk_velocity[user] || pushed);
    if (pushed || (given.random && given.random->helicity != 0)) acts_along_[axis] = true;
    // Each of these acts across its own direction.
    const bool electric =
        given.electric_field && !is_always(problem, (*given.electric_field)[user], 0);
    if (electric || (given.rotation && (*given.rotation)[user] != 0))
      acts_along_[(axis + 1) % 3] = acts_along_[(axis + 2) % 3] = true;
    if (electric) applies_field_ = true;
  }

  if (!given.gravity) return;
  const Vector gravity = add_vector("forcing.gravity", *given.gravity);
  for (const VolumeValue& component : forces_) {
    if (!is_zero(component.formula)) gravity_ = gravity;
    if (component.formula.expression.uses("t")) steady_gravity_ = false;
  }
  average_gravity(fluid.isentropic);
}

void Surroundings::average_gravity(bool wanted) {
  for (int axis = 0; axis < frame_->mesh().dimensions() && gravity_.exists(); ++axis)
    forces_[axis].formula.averaged_along = wanted && steady_gravity_ ? axis : -1;
}

SideValues Surroundings::add_wall_values(const WallOf& wall, const char* key,
                                         const Formula& formula, const Staggering& staggering) {
  wall_values_.push_back({frame_->compile(wall.section + "." + key, formula), staggering, wall.side,
                          zeros(frame_->mesh_axis(wall.axis))});
  return wall_values_.back().target;
}

const FieldFormula& Surroundings::add_number(const std::string& key, const Formula& formula) {
  return numbers_.emplace_back(frame_->compile(key, formula));
}

Term Surroundings::add_term(const Case& problem, const std::string& key, const Formula& formula) {
  Term term = term_of(problem, formula);
  if (!term.uses("t")) return term;
  // What it does in time is foreseen in a state that is nothing special.
  std::map<std::string, double> constants = frame_->constants();
  for (const std::string& name : state_variables(problem)) {
    if (uses_state(Term::variable(name)))
      constants[name] = 0.7 + 0.01 * static_cast<double>(constants.size());
  }
  numbers_.push_back({key, Expression(formula, constants, {"x", "y", "z", "t"})});
  return term;
}

WallRule Surroundings::holding(const WallOf& wall, const char* key, const Formula& value,
                               const Staggering& staggering) {
  const SideValues twice = add_wall_values(wall, key, value, staggering);
  wall_values_.back().factor = 2;
  return {WallRule::reflect, twice};
}

void Surroundings::add_wall(const Case& problem, const WallOf& wall) {
  const Case::Wall& given = *wall.given;
  const int axis = frame_->mesh_axis(wall.axis);
  const int side = wall.side;
  if (given.temperature) {
    walls_.temperature[axis][side] = holding(wall, "temperature", *given.temperature, in_cells);
    if (problem.physics.fluid == Case::Fluid::gas)
      wall_values_.back().formula.sign = FieldFormula::positive;
    heated_ = true;
  }
  if (given.heat_flux) {
    heat_fluxes_.push_back({frame_->compile(wall.section + ".heat_flux", *given.heat_flux),
                            in_cells, side, zeros(axis)});
  }

  const bool inductionless = problem.physics.induction == Case::Induction::inductionless;
  const bool conducting = given.magnetic == Case::Wall::Magnetic::conducting;
  for (VectorRules* rules : {&walls_.slip, &walls_.velocity})
    (*rules)[axis][axis][side].kind = wall.open() ? WallRule::untouched : WallRule::vanish;
  walls_.change[axis][axis][side].kind = given.outflow ? WallRule::untouched : WallRule::vanish;
  walls_.potential[axis][axis][side].kind = WallRule::vanish;
  walls_.field[axis][axis][side].kind = WallRule::untouched;
  walls_.electric[axis][axis][side].kind = conducting ? WallRule::mirror : WallRule::reflect;
  walls_.current[axis][axis][side].kind = WallRule::reflect;

  for (const int along : {(axis + 1) % 3, (axis + 2) % 3}) {
    if (given.velocity && !given.outflow && problem.physics.flow == Case::Flow::solved) {
      walls_.velocity[along][axis][side] =
          holding(wall, "velocity", (*given.velocity)[frame_->user_axis(along)], on_faces(along));
      walls_.change[along][axis][side].kind = WallRule::reflect;
      if (!is_zero(wall_values_.back().formula)) acts_along_[along] = true;
    }
    walls_.current[along][axis][side].kind = WallRule::untouched;
    if (!inductionless) add_field_at_wall(problem, wall, along);
  }
  if (wall.open()) add_opening(wall);
}

void Surroundings::add_field_at_wall(const Case& problem, const WallOf& wall, int along) {
  const Case::Wall& given = *wall.given;
  const int axis = frame_->mesh_axis(wall.axis);
  const int side = wall.side;
  const bool conducting = given.magnetic == Case::Wall::Magnetic::conducting;
  const VectorFormula& applied = given.applied_field.value_or(problem.initial.magnetic_field);
  walls_.field[along][axis][side] =
      conducting
          ? WallRule{WallRule::mirror, zeros(axis)}
          : holding(wall, "applied_field", applied[frame_->user_axis(along)], on_faces(along));
  if (!conducting) {
    WallValue& held = wall_values_.back();
    if (!given.applied_field && memory_->use() == Memory::allocating) {
      held.from_potential =
          curl_on_wall(*frame_, "initial.vector_potential", problem.initial.vector_potential, along,
                       side, held.target);
    }
    if (!is_zero(held.formula) || !held.from_potential.empty()) {
      acts_along_[along] = applies_field_ = true;
    }
  }
  walls_.electric[along][axis][side].kind = conducting ? WallRule::vanish : WallRule::untouched;
  if (problem.physics.evolve_potential) walls_.potential[along][axis][side].offset = zeros(axis);
}

void Surroundings::add_opening(const WallOf& wall) {
  const Case::Wall& given = *wall.given;
  const int axis = frame_->mesh_axis(wall.axis);
  if (given.outflow) {
    has_outlet_ = true;
    walls_.pressure[axis][wall.side].kind = WallRule::reflect;
    openings_.push_back({axis, wall.side, true,
                         add_wall_values(wall, "pressure", given.pressure.value_or(0), in_cells)});
    return;
  }
  inflows_.push_back({frame_->compile(wall.section + ".velocity", (*given.velocity)[wall.axis]),
                      in_cells, wall.side, zeros(axis)});
  // So that the flow rate is the formula's, on any grid.
  inflows_.back().formula.averaged_across = axis;
  openings_.push_back({axis, wall.side, false, inflows_.back().target});
}

bool Surroundings::applies_potential() const {
  return std::any_of(wall_values_.begin(), wall_values_.end(),
                     [](const WallValue& wall) { return !wall.from_potential.empty(); });
}

void Surroundings::ignore_potential() {
  for (WallValue& wall : wall_values_) wall.from_potential.clear();
}

Vector Surroundings::add_vector(const char* key, const VectorFormula& formulas) {
  driven_ = true;
  Vector force = memory_->vector(key, frame_->mesh().layout());
  for (int axis = 0; axis < 3; ++axis) {
    forces_.push_back(
        {frame_->compile(key, formulas[frame_->user_axis(axis)]), on_faces(axis), force[axis]});
    if (!is_zero(forces_.back().formula)) acts_along_[axis] = true;
  }
  return force;
}

Vector Surroundings::add_rate(const char* key, const Formula& formula) {
  const std::array<bool, 3> acted_along = acts_along_;
  Vector rate = add_vector(key, {formula, formula, formula});
  acts_along_ = acted_along;
  for (auto added = forces_.end() - 3; added != forces_.end(); ++added)
    added->formula.sign = FieldFormula::not_negative;
  return rate;
}

std::vector<Surroundings::Changing> Surroundings::changing() const {
  std::vector<Changing> all;
  const auto add = [&](const Changing& candidate) {
    if (candidate.formula->expression.uses("t")) all.push_back(candidate);
  };
  for (const VolumeValue& force : forces_) add({&force.formula});
  if (heat_source_) add({&*heat_source_});
  for (const FieldFormula& number : numbers_) add({&number});
  for (const auto* values : {&wall_values_, &heat_fluxes_, &inflows_}) {
    for (const WallValue& wall : *values)
      add({&wall.formula, frame_->user_axis(wall.target.axis), wall.side});
  }
  return all;
}

bool Surroundings::set_time(double time, double heat_time, double end) {
  time_ = time;
  bool changed = false;
  const auto due = [&](const FieldFormula& formula) {
    const bool stale = !evaluated_ || formula.expression.uses("t");
    changed = changed || stale;
    return stale;
  };
  for (const WallValue& wall : wall_values_) {
    if (!due(wall.formula)) continue;
    frame_->sample_wall(wall.formula, wall.staggering, time, wall.side, wall.target, wall_staging_);
    for (std::size_t n = 0; n < wall.from_potential.size(); ++n) {
      wall_staging_[n] += wall.from_potential[n];
    }
    for (double& value : wall_staging_) value *= wall.factor;
    upload(wall_staging_, wall.target.values);
  }
  for (const VolumeValue& force : forces_) {
    if (!due(force.formula)) continue;
    frame_->sample(force.formula, force.staggering, time, staging_);
    upload(staging_, force.target.values);
  }
  const auto flux_due = [&](const WallValue& flux) { return due(flux.formula); };
  if (heat_source_ &&
      (due(*heat_source_) || std::any_of(heat_fluxes_.begin(), heat_fluxes_.end(), flux_due))) {
    update_heat_source(heat_time);
  }
  if (std::any_of(inflows_.begin(), inflows_.end(), flux_due)) update_inflows(end);
  evaluated_ = true;
  return changed;
}

template <class Visit>
void Surroundings::visit_wall(const WallValue& wall, const Visit& visit) const {
  const Mesh& mesh = frame_->mesh();
  const int axis = wall.target.axis;
  if (!mesh.touches_wall(axis, wall.side)) return;
  visit_points(mesh.cells().layer(axis, wall.side * (mesh.cells().end[axis] - 1)),
               [&](const std::array<int, 3>& cell) {
                 const auto share = [&](int d) {
                   return mesh.line(d).width(mesh.first_cell(d) + cell[d]) / frame_->length(d);
                 };
                 visit(cell, wall_staging_[wall.target.offset(cell[0], cell[1], cell[2])],
                       share((axis + 1) % 3) * share((axis + 2) % 3));
               });
}

void Surroundings::update_inflows(double time) {
  double net = 0;
  double gross = 0;
  for (const WallValue& inlet : inflows_) {
    const int axis = inlet.target.axis;
    frame_->sample_wall(inlet.formula, in_cells, time, inlet.side, inlet.target, wall_staging_);
    upload(wall_staging_, inlet.target.values);
    std::array<double, 2> flows{};  // out and in, over the volume
    visit_wall(inlet, [&](const auto& /*cell*/, double value, double share) {
      const double inflow = (1 - 2 * inlet.side) * value * share / frame_->length(axis);
      flows[inflow > 0 ? 1 : 0] += inflow;
    });
    frame_->mesh().team().combine(flows.data(), 2, 0);
    net += flows[0] + flows[1];
    gross += flows[1] - flows[0];
    if (heated_ && flows[1] > 0 && !walls_.temperature[axis][inlet.side].fixes()) {
      throw InputError(fmt::format(
          "{}: fluid enters here, and the case is heated, so the wall needs a temperature",
          inlet.formula.key));
    }
  }
  if (has_outlet_ || std::abs(net) <= 1e-10 * gross) return;
  throw InputError(fmt::format(
      "{}: at t = {:g} the walls let {} a net flow of {:.3g}, which has nowhere to {}. Give a wall "
      "velocity = \"outflow\"",
      inflows_.front().formula.key, time, net > 0 ? "in" : "out",
      std::abs(net) * frame_->length(0) * frame_->area(0), net > 0 ? "go" : "come from"));
}

/// A given heat flux is a source in the wall's cells, which is exact whatever the conductivity.
void Surroundings::update_heat_source(double time) {
  const Mesh& mesh = frame_->mesh();
  frame_->sample(*heat_source_, in_cells, time, staging_);
  for (const WallValue& flux : heat_fluxes_) {
    const int axis = flux.target.axis;
    const double width = mesh.line(axis).width(flux.side * mesh.line(axis).cells());
    double& mean = given_flux_[axis][flux.side] = 0;
    frame_->sample_wall(flux.formula, in_cells, time, flux.side, flux.target, wall_staging_);
    visit_wall(flux, [&](const auto& cell, double value, double share) {
      staging_[mesh.layout().offset(cell[0], cell[1], cell[2])] += conductivity_ * value / width;
      mean += value * share;
    });
    mesh.team().combine(&mean, 1, 0);
  }
  upload(staging_, heat_.values);
}

}  // namespace sotto
