#include "equations/flow/momentum_filter.hpp"

#include <algorithm>

#include "operators/arithmetic.hpp"

namespace sotto {
namespace {

/// Below this ratio of the field's resistance to inertia, mixing alone does better.
constexpr double stiff_field_above = 4;
/// Where viscosity outweighs both, the two updates are equal, and their sum would overshoot.
constexpr double drag_share = 0.6;

}  // namespace

MomentumFilter::MomentumFilter(Model& model) : model_(&model) {
  const Conditions& now = model.now;
  const Case::Time& time = model.problem.time;
  const VectorRules& walls = model.walls().change;
  // Steps that follow the waves leave the field no time to resist. If resistivity kills even the
  // longest wave, it takes a step of twenty times the box's diffusion time.
  const double duration = (time.end - time.start.value_or(-infinity)) * model.time_scale;
  const bool overdamped =
      now.fluid.resistivity > 0 &&
      (time.dt || duration * now.fluid.resistivity > 0.01 * square(model.frame.shortest_side()));
  long_steps_ = now.fluid.magnetism > 0 && (time.steady || time.cfl > 2.0 || overdamped);
  if (now.fluid.viscosity > 0 || long_steps_)
    main_.emplace(model.solvers(), on_faces, walls, now.in_plane());
  if (long_steps_ && now.fluid.resistivity > 0) {
    drag_.emplace(model.solvers(), on_faces, walls, now.in_plane());
    for (Field& component : dragged_.components) {
      component = {model.memory.reserve<double>("dragged change", model.mesh().layout().size)};
    }
  }
}

void MomentumFilter::prepare(const Resistances& resistances, const Speeds& speeds,
                             double viscosity) {
  resistances_ = resistances;
  const Mesh& mesh = model_->mesh();
  const Conditions& now = model_->now;
  const double lead = now.step.lead();
  const double resistive = stiffness(mesh, now.step.field_lead(), now.fluid.resistivity);
  const double resistance =
      now.step.field_pace * square(2 * lead * speeds.alfven_rate) / (1 + resistive);
  const bool bends = long_steps_ && resistance > stiff_field_above;
  active_ = bends || stiffness(mesh, lead, viscosity) > stiff_above;
  drags_ = bends && resistive > 1;

  const auto equation = [&](Response response) {
    return [&, response](int axis, const Elliptic& e) {
      set_momentum_equation(mesh, now, resistances, response, axis, e);
    };
  };
  if (active_) main_->prepare(equation(bends ? Response::tension : Response::none));
  if (!drags_) return;
  drag_->prepare(equation(Response::drag));
  for (const Field& component : dragged_.components) clear(component);
}

void MomentumFilter::apply(const Vector& change, double reduction) {
  const Conditions& now = model_->now;
  if (drags_) {
    apply_drag(model_->mesh(), now, resistances_, drag_share, change, dragged_);
    drag_->filter(dragged_, reduction);
  }
  if (active_) main_->filter(change, reduction);
  for (int axis = 0; axis < now.in_plane().end && drags_; ++axis)
    add(1, dragged_[axis], change[axis]);
}

}  // namespace sotto
