#include "setup/surroundings.hpp"

#include <algorithm>

#include "setup/curl_of_formula.hpp"

namespace sotto {
namespace {

bool is_zero(const FieldFormula& formula) {
  return formula.expression.is_constant() && formula.expression({0, 0, 0, 0}) == 0;
}

}  // namespace

Surroundings::Surroundings(const Case& problem, const Fluid& fluid, const Frame& frame,
                           Memory& memory)
    : frame_(&frame), memory_(&memory), conductivity_(fluid.conductivity) {
  for (int axis = 0; axis < 3; ++axis) {
    if (frame.mesh().line(axis).periodic) continue;
    for (int side = 0; side < 2; ++side) add_wall(problem, axis, side, memory);
  }

  const Case::Forcing& given = problem.forcing;
  if (given.heat_source || !heat_fluxes_.empty()) {
    heat_source_ = frame.compile("forcing.heat_source", given.heat_source.value_or(0));
    heat_ = memory.field("heat source", frame.mesh().layout());
    heated_ = true;
  }
  driven_ = heated_ || frame.mesh().has_walls();
  for (int axis = 0; axis < 3; ++axis) {
    if (given.bulk_velocity[frame.user_axis(axis)]) driven_ = acts_along_[axis] = true;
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

void Surroundings::add_wall(const Case& problem, int axis, int side, Memory& memory) {
  const Case::Wall& wall = (*problem.boundary[frame_->user_axis(axis)])[side];
  const std::string key = "boundary." + frame_->name(axis) + (side == 0 ? "_low." : "_high.");
  const auto zeros = [&] { return side_values(memory, frame_->mesh().cells(), axis); };
  const auto holding = [&](const char* name, const Formula& value, const Staggering& staggering) {
    wall_values_.push_back({frame_->compile(key + name, value), staggering, side, zeros()});
    return WallRule{WallRule::reflect, wall_values_.back().target};
  };

  if (wall.temperature) {
    walls_.temperature[axis][side] = holding("temperature", *wall.temperature, in_cells);
    if (problem.physics.fluid == Case::Fluid::gas)
      wall_values_.back().formula.sign = FieldFormula::positive;
    heated_ = true;
  }
  if (wall.heat_flux) {
    heat_fluxes_.push_back(
        {frame_->compile(key + "heat_flux", *wall.heat_flux), in_cells, side, zeros()});
  }

  const bool conducting = wall.magnetic == Case::Wall::Magnetic::conducting;
  for (VectorRules* rules : {&walls_.slip, &walls_.velocity, &walls_.potential}) {
    (*rules)[axis][axis][side].kind = WallRule::vanish;
  }
  walls_.field[axis][axis][side].kind = WallRule::untouched;
  walls_.electric[axis][axis][side].kind = conducting ? WallRule::mirror : WallRule::reflect;

  for (const int along : {(axis + 1) % 3, (axis + 2) % 3}) {
    const int user = frame_->user_axis(along);
    if (wall.velocity) {
      walls_.velocity[along][axis][side] =
          holding("velocity", (*wall.velocity)[user], on_faces(along));
      if (!is_zero(wall_values_.back().formula)) acts_along_[along] = true;
    }
    const VectorFormula& applied = wall.applied_field.value_or(problem.initial.magnetic_field);
    walls_.field[along][axis][side] =
        conducting ? WallRule{WallRule::mirror, zeros()}
                   : holding("applied_field", applied[user], on_faces(along));
    if (!conducting) {
      WallValue& held = wall_values_.back();
      if (!wall.applied_field && memory.use() == Memory::allocating) {
        held.from_potential =
            curl_on_wall(*frame_, "initial.vector_potential", problem.initial.vector_potential,
                         along, side, held.target);
      }
      if (!is_zero(held.formula) || !held.from_potential.empty()) {
        acts_along_[along] = applies_field_ = true;
      }
    }
    walls_.electric[along][axis][side].kind = conducting ? WallRule::vanish : WallRule::untouched;
    if (problem.physics.evolve_potential) walls_.potential[along][axis][side].offset = zeros();
  }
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
  for (const auto* values : {&wall_values_, &heat_fluxes_}) {
    for (const WallValue& wall : *values)
      add({&wall.formula, frame_->user_axis(wall.target.axis), wall.side});
  }
  return all;
}

bool Surroundings::set_time(double time, double heat_time) {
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
    for (double& value : wall_staging_) value *= 2;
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
  evaluated_ = true;
  return changed;
}

/// A given heat flux is a source in the wall's cells, which is exact whatever the conductivity.
void Surroundings::update_heat_source(double time) {
  const Mesh& mesh = frame_->mesh();
  frame_->sample(*heat_source_, in_cells, time, staging_);
  for (const WallValue& flux : heat_fluxes_) {
    const int axis = flux.target.axis;
    double& mean = given_flux_[axis][flux.side] = 0;
    frame_->sample_wall(flux.formula, in_cells, time, flux.side, flux.target, wall_staging_);
    if (mesh.touches_wall(axis, flux.side)) {
      const Box cells = mesh.cells().layer(axis, flux.side * (mesh.cells().end[axis] - 1));
      visit_points(cells, [&](const std::array<int, 3>& cell) {
        const auto [i, j, k] = cell;
        const auto width = [&](int d) { return mesh.line(d).width(mesh.first_cell(d) + cell[d]); };
        const auto share = [&](int d) { return width(d % 3) / frame_->length(d % 3); };
        const double value = wall_staging_[flux.target.offset(i, j, k)];
        staging_[cells.layout.offset(i, j, k)] += conductivity_ * value / width(axis);
        mean += value * share(axis + 1) * share(axis + 2);
      });
    }
    mesh.team().combine(&mean, 1, 0);
  }
  upload(staging_, heat_.values);
}

}  // namespace sotto
