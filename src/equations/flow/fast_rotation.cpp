#include "equations/flow/fast_rotation.hpp"
#include "physics/momentum.hpp"

namespace sotto {

FastRotation::FastRotation(Model& model)
    : model_(&model), force_(model.problem, model.surroundings) {
  if (!force_.present()) return;
  for (Vector* vector : {&residual_, &last_residual_, &turned_, &stride_}) {
    for (Field& component : vector->components)
      component = {model.memory.reserve<double>("rotation", model.mesh().layout().size)};
  }
}

void FastRotation::build_projection() {
  if (force_.present()) projection_.emplace(model_->solvers(), in_cells, model_->walls().pressure);
}

void FastRotation::prepare_projection(const Gas& gas, const Vector& resistance,
                                      PressureCorrection plain) {
  if (!projection_ || !active()) return;
  plain.equation = projection_->equation();
  set_pressure_equation(model_->mesh(), model_->now, gas, resistance, plain);
  projection_->prepare(true);
}

double FastRotation::anticipate(const Vector& change, double damping, bool in_layers,
                                double reduction,
                                const std::function<void(const Vector&, double)>& filter) {
  // Lagging shrinks an error by this angle in each iteration.
  const double lead = model_->now.step.lead();
  const double angle = lead * frequency();
  if (!active()) return reduction;
  Helmholtz& solver = in_layers ? projection_.value() : model_->pressure_solver;
  const Elliptic& equation = solver.equation();
  const Region region("rotation");
  const Mesh& mesh = model_->mesh();
  const AxisSet axes = model_->now.in_plane();
  // The force magnifies what a projection leaves undone.
  reduction = std::clamp(0.02 / angle, 1e-5, reduction);

  // Replaces the residual before the last by the next, and makes that the last.
  const auto respond = [&](double weight) {
    filter(turned_, reduction);
    model_->halo.fill(turned_, model_->walls().change, axes);
    solver.solve(load_compression(mesh, turned_, equation.source), reduction);
    std::swap(residual_, last_residual_);
    const double size =
        blend_projected(mesh, axes, equation, 1 / damping, weight, turned_, residual_);
    model_->halo.fill(residual_, model_->walls().change, axes);
    return size;
  };
  for (const Vector* vector : {&residual_, &last_residual_, &stride_}) {
    for (const Field& component : vector->components) clear(component);
  }
  copy(change, turned_);
  const double first = respond(1);
  const Spin spin{{lead * force_.spin[0], lead * force_.spin[1], lead * force_.spin[2]}};
  const double most_rounds = std::min(20 + 10 * angle, 2000.0);
  double size = first;
  double weight = 1;
  for (int round = 0; size > square(0.03) * first && round < most_rounds; ++round) {
    turn_update(mesh, axes, spin, weight, residual_, turned_, stride_, change);
    const double last = std::exchange(size, respond(weight));
    weight = 1 / (1 + size / (last * weight));
  }
  // The update would else take in the last residual, and with it that force times the angle.
  add_to_update(mesh, axes, -1, residual_, change);
  return reduction;
}

}  // namespace sotto
