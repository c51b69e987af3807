#include "equations/forces/state_sources.hpp"

#include "case/state.hpp"

namespace sotto {

StateSources::StateSources(Model& model) : model_(&model) {
  const Case& problem = model.problem;
  const Case::Forcing& given = problem.forcing;
  const auto take = [&](const std::string& key, const Formula& formula) {
    if (keys_.find(key) == std::string::npos) keys_ += (keys_.empty() ? "" : " or ") + key;
    return model.surroundings.add_term(problem, key, formula);
  };
  for (int axis = 0; axis < 3 && given.body_force && uses_state(problem, *given.body_force); ++axis)
    force_terms_[axis] =
        take("forcing.body_force", (*given.body_force)[model.frame.user_axis(axis)]);
  if (given.drag && uses_state(problem, *given.drag)) {
    const Term rate = take("forcing.drag", *given.drag) * field_term("density");
    for (int axis = 0; axis < 3; ++axis)
      force_terms_[axis] = force_terms_[axis] - rate * field_term("u_" + model.frame.name(axis));
  }
  force_keys_ = keys_;
  if (given.heat_source && uses_state(problem, *given.heat_source))
    heat_term_ = take("forcing.heat_source", *given.heat_source);
}

bool StateSources::push() const {
  return std::any_of(force_terms_.begin(), force_terms_.end(),
                     [](const Term& term) { return !term.is_zero(); });
}

bool StateSources::resist() const {
  const auto along = [&](int axis) {
    return force_terms_[axis].uses("u_" + model_->frame.name(axis));
  };
  return along(0) || along(1) || along(2);
}

void StateSources::build() {
  for (int axis = 0; axis < model_->now.in_plane().end; ++axis) {
    const Term& term = force_terms_[axis];
    const std::string velocity = "u_" + model_->frame.name(axis);
    const DeviceFormula::Place place{on_faces(axis)};
    if (!term.is_zero()) force_[axis].emplace(*model_, force_keys_, term, place);
    if (term.uses(velocity))
      resistance_[axis].emplace(*model_, force_keys_, resistance_of(term, velocity), place);
  }
  if (!heat()) return;
  const char* key = "forcing.heat_source";
  heat_.emplace(*model_, key, heat_term_, DeviceFormula::Place{});
  if (model_->now.fluid.liquid || !(heat_term_.uses("T") || heat_term_.uses("density"))) return;
  constexpr double nudge = 1e-6;
  const Term temperature = Term::variable("T");
  const Term density = field_term("density");
  const Term warmer =
      heat_term_.with("T", (1 + nudge) * temperature).with("density", density / (1 + nudge));
  const Term rate =
      (heat_term_ - warmer) / (nudge * model_->now.fluid.gamma * density * temperature);
  cooling_.emplace(*model_, key, Term(Operation::greatest, {rate, 0}), DeviceFormula::Place{});
  cooling_rate_ = model_->memory.field("cooling rate", model_->mesh().layout());
}

void StateSources::require_values() {
  for (std::optional<DeviceFormula>& component : force_) {
    if (component) component->evaluate_strictly(model_->scratch);
  }
  if (heat_) heat_->evaluate_strictly(model_->scratch);
}

void StateSources::add_force(const Vector& sum) {
  for (int axis = 0; axis < 3; ++axis) {
    if (auto& component = force_[axis]) component->evaluate(sum[axis], sum[axis]);
  }
}

void StateSources::add_resistance(const Vector& sum) {
  for (int axis = 0; axis < 3; ++axis) {
    auto& component = resistance_[axis];
    if (!component) continue;
    component->evaluate(sum[axis], sum[axis]);
    model_->halo.fill(sum[axis], untouched_walls());
  }
}

void StateSources::set_heat(const Field& sum, const Field& base) {
  heat_.value().evaluate(sum, base);
}

const Field& StateSources::update_cooling() {
  if (cooling_) cooling_->evaluate(cooling_rate_);
  return cooling_rate_;
}

}  // namespace sotto
