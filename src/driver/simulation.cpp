#include "sotto/simulation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "driver/report.hpp"
#include "driver/stepper.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

const Case& checked(const Case& problem) {
  if (!Kokkos::is_initialized()) throw Error("create a sotto::Runtime before the first Simulation");
  validate(problem);
  return problem;
}

/// A bound for multigrid, whose levels shrink more slowly where the cells differ in size.
double coarse_nodes_per_cell(const Case& problem, int dimensions) {
  double narrowest = infinity;
  double widest = 0;
  double stretching = 1;
  for (const Case::Direction& direction : problem.grid) {
    if (direction.cells == 1) continue;
    const double width = (direction.high - direction.low) / direction.cells;
    const double ratio = direction.first_cell ? 2 * width / *direction.first_cell
                                              : direction.ratio.value_or(direction.map ? 4 : 1);
    stretching = std::max(stretching, ratio);
    narrowest = std::min(narrowest, width / ratio);
    widest = std::max(widest, width);
  }
  const double even = dimensions == 3 ? 0.25 : (dimensions == 2 ? 0.45 : 1.1);
  return widest < 1.4 * narrowest || dimensions == 0 ? even : 1.1 + 0.4 * std::log2(stretching);
}

}  // namespace

struct Simulation::Implementation {
  Implementation(const Case& problem, StateReader* saved, Notify notify, const Split& split)
      : model(checked(problem), split, std::move(notify)), stepper(model, saved) {}

  Model model;
  Stepper stepper;
};

Simulation::Simulation(const Case& problem, Notify notify, const Split& split)
    : self_(std::make_unique<Implementation>(problem, nullptr, std::move(notify), split)) {}

Simulation::Simulation(const Case& problem, StateReader& saved, Notify notify, const Split& split)
    : self_(std::make_unique<Implementation>(problem, &saved, std::move(notify), split)) {}

Simulation::~Simulation() = default;
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;

StepReport Simulation::step(double limit) {
  const double stop = std::min(limit, self_->model.problem.time.end);
  if (!(stop > time())) {
    throw InputError(fmt::format("cannot step from t = {:g} towards t = {:g}", time(), stop));
  }
  return self_->stepper.step(limit);
}

void Simulation::advance_to(double time) {
  while (this->time() < time && !finished()) step(time);
}

double Simulation::time() const { return self_->stepper.clock().time(); }
std::int64_t Simulation::steps() const { return self_->stepper.clock().steps(); }
bool Simulation::steady() const { return self_->stepper.steady(); }
bool Simulation::finished() const { return time() >= self_->model.problem.time.end || steady(); }

Diagnostics Simulation::diagnostics() const {
  return report_diagnostics(self_->model, self_->stepper);
}

std::vector<std::string> Simulation::warnings() const { return self_->model.remarks.warnings(); }

CourantNumbers Simulation::courant_numbers() const { return self_->stepper.courant_numbers(); }

std::vector<std::string> Simulation::field_names() const { return snapshot_fields(self_->model); }

Array Simulation::field(const std::string& name) const {
  return report_field(self_->model, self_->stepper.account(), name);
}

void Simulation::save(StateWriter& writer) const { self_->stepper.save(writer); }

double Simulation::memory_needed(const Case& problem) {
  double points = 1;
  int dimensions = 0;
  for (const Case::Direction& direction : problem.grid) {
    if (direction.cells > 1) points *= direction.cells + (dimensions++ == 0 ? 10.0 : 3.0);
  }
  const Case::Physics& physics = problem.physics;
  const bool viscous = physics.reynolds < infinity;
  const int unknowns = physics.evolve_potential ? 12 : 8;
  const bool long_steps = problem.time.steady || problem.time.cfl > 2.0;
  const int solvers = 1 + (viscous ? 4 : 0) + (physics.magnetic_reynolds < infinity ? 3 : 0) +
                      (physics.evolve_potential ? 4 : 0) + (long_steps ? 6 : 0);
  const int depth = mixing_depth(problem);
  const int kept = predictor_depth(problem, velocity_group);

  const int doubles = 32 + (physics.evolve_potential ? 10 : 0) + (viscous ? 2 : 0) +
                      (long_steps ? 3 : 0) + (dimensions == 1 ? 7 : 0) +
                      (problem.forcing.gravity ? 3 : 0) + (problem.forcing.body_force ? 3 : 0) + 1 +
                      unknowns * (1 + (depth > 0 ? 1 : 0) + (kept > 0 ? 1 : 0));
  const double coarse_levels = coarse_nodes_per_cell(problem, dimensions);
  const double floats = 7 + unknowns * (kept + (depth > 0 ? 2 * depth + 1 : 0)) +
                        solvers * (1 + dimensions + coarse_levels * (4 + dimensions) +
                                   (dimensions == 1 ? 8 * (1 + coarse_levels) : 0));
  const double matrices = problem.solver.krylov == Case::Krylov::bicgstab
                              ? 8 + solvers * 8.0 * (2 + 2 * dimensions)
                              : 0;
  constexpr double tables = 4e6;
  return points * (8 * doubles + 4 * floats + matrices) + tables;
}

}  // namespace sotto
