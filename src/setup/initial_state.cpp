#include "setup/initial_state.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "case/order.hpp"
#include "physics/start.hpp"
#include "sotto/error.hpp"

namespace sotto {

InitialState::InitialState(Model& model) : model_(&model), initial_(&model.problem.initial) {
  if (initial_->file) {
    file_ = open_initial_file(model.problem);
    for (const std::string& note : file_->notes()) model.remarks.note("initial.file: " + note);
    if (const auto unused = file_->unused(); !unused.empty()) {
      model.remarks.warn("unused datasets",
                         fmt::format("initial.file: not used: '{}'. The fields that are read are "
                                     "{}, and the case's scalars",
                                     fmt::join(unused, "', '"), fmt::join(initial_fields, ", ")));
    }
  }
  set_poisson_equation(model.mesh(), {}, model.pressure_solver.equation());
  model.pressure_solver.prepare(true);
  initial_time_ = starting_time();
  if (model.problem.time.end < initial_time_) {
    throw InputError(fmt::format("time.end: {} is before the start, at t = {}",
                                 model.problem.time.end, initial_time_));
  }
}

double InitialState::starting_time() const {
  if (const std::optional<double>& given = model_->problem.time.start) return *given;
  if (!file_) throw InputError("time.start: \"file\" needs an initial.file");
  return file_->time();
}

bool InitialState::continues_paper() const {
  if (!file_) return false;
  const std::optional<Case>& source = file_->snapshot_case();
  return source && source->physics.face_means == Case::FaceMeans::paper;
}

bool InitialState::file_has_other_divergence() const {
  const std::optional<Case>& source = file_->snapshot_case();
  if (!source) return model_->mesh().wide();
  bool differs = false;
  for (int axis = 0; axis < 3; ++axis) {
    const bool wide = is_wide(*source, axis);
    // Interpolation keeps the divergence of second order.
    differs = differs || wide != is_wide(model_->problem, axis) || (wide && file_->interpolated());
  }
  return differs;
}

void InitialState::set_scalar(const std::string& name, const Field& values) {
  if (read(name, in_cells, values)) return;
  const Frame& frame = model_->frame;
  frame.sample(
      frame.compile("scalars." + name + ".initial", model_->problem.scalars.at(name).initial),
      in_cells, values);
}

bool InitialState::file_holds(const std::string& name) const { return file_ && file_->holds(name); }

bool InitialState::read(const std::string& name, const Staggering& staggering, const Field& field) {
  if (!file_) return false;
  const std::optional<Array> array = file_->read_array(name, model_->frame.block(staggering));
  if (array) model_->frame.from_array(*array, staggering, field);
  return array.has_value();
}

}  // namespace sotto
