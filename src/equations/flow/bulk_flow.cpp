#include "equations/flow/bulk_flow.hpp"

#include "operators/arithmetic.hpp"
#include "physics/momentum.hpp"
#include "physics/start.hpp"

namespace sotto {

BulkFlow::BulkFlow(Model& model) : model_(&model) {
  for (int axis = 0; axis < 3; ++axis) {
    if (model.problem.forcing.bulk_velocity[model.frame.user_axis(axis)]) axes_.push_back(axis);
  }
  if (wanted()) response_ = model.memory.vector("response to a force", model.mesh().layout());
}

double BulkFlow::target(int axis) const {
  return model_->problem.forcing.bulk_velocity[model_->frame.user_axis(axis)].value();
}

void BulkFlow::start(const Vector& velocity) const {
  if (!wanted()) return;
  const std::array<double, 3> means = mean_vector(model_->mesh(), velocity);
  for (const int axis : axes_) rescale(velocity[axis], 1, target(axis) - means[axis]);
}

void BulkFlow::transfer(Archive& archive) {
  if (!wanted()) return;
  archive.optional("bulk_force", {&last_force_[0], &last_force_[1], &last_force_[2]});
  force_ = last_force_;
}

std::vector<double*> BulkFlow::unknowns() {
  std::vector<double*> all;
  all.reserve(axes_.size());
  for (const int axis : axes_) all.push_back(&force_[axis]);
  return all;
}

const Vector& BulkFlow::unit_response(const Field& density) const {
  for (const Field& component : response_.components) clear(component);
  for (const int axis : axes_)
    set_free_response(model_->mesh(), model_->now.step.lead(), density, axis, response_[axis]);
  return response_;
}

void BulkFlow::begin_step(const Vector& old_velocity) {
  if (!wanted()) return;
  force_ = last_force_;
  const std::array<double, 3> means = mean_vector(model_->mesh(), old_velocity);
  for (const int axis : axes_)
    midpoint_target_[axis] = model_->now.step.mean(means[axis], target(axis));
}

void BulkFlow::correct(const Vector& midpoint, const Vector& change) {
  for (const int axis : axes_) {
    const auto [predicted, response] =
        predicted_mean(model_->mesh(), axis, midpoint[axis], change[axis], response_[axis]);
    const double more = (midpoint_target_[axis] - predicted) / response;
    force_[axis] += more;
    add(more, response_[axis], change[axis]);
  }
}

std::vector<double> BulkFlow::shortfalls(const Vector& midpoint) const {
  std::vector<double> all;
  if (!wanted()) return all;
  const std::array<double, 3> means = mean_vector(model_->mesh(), midpoint);
  for (const int axis : axes_) all.push_back(midpoint_target_[axis] - means[axis]);
  return all;
}

void BulkFlow::report(Diagnostics& row) const {
  for (int user = 0; user < 3; ++user) {
    if (!model_->problem.forcing.bulk_velocity[user]) continue;
    const int axis = model_->frame.mesh_axis(user);
    row.extra.emplace_back("bulk_force_" + model_->frame.name(axis), last_force_[axis]);
  }
}

}  // namespace sotto
