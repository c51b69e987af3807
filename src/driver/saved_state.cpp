// What a Stepper puts into a checkpoint. The names are part of the format: never change one.

#include <fmt/format.h>

#include <algorithm>

#include "driver/stepper.hpp"
#include "operators/arithmetic.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

struct Saving {
  const Model& model;
  StateWriter& writer;

  void number(const std::string& name, double value) const { writer.write_numbers(name, {value}); }
  void field(const std::string& name, const Field& values, const Staggering& staggering) const {
    writer.write_array(name, model.frame.to_array(values, staggering));
  }
  void history(const std::string& name, Predictor& predictor) const {
    writer.write_numbers(name, predictor.numbers());
  }
  void field(const std::string& name, const FloatField& values,
             const Staggering& staggering) const {
    convert(values, model.flow.density_change);
    Array array = model.frame.to_array(model.flow.density_change, staggering);
    array.single_precision = true;
    writer.write_array(name, array);
  }
};

struct Restoring {
  const Model& model;
  StateReader& reader;

  template <class T>
  static T required(std::optional<T> value, const std::string& name) {
    if (!value) throw InputError(fmt::format("the saved state lacks '{}'", name));
    return std::move(*value);
  }
  void number(const std::string& name, double& value) const {
    value = required(reader.read_numbers(name), name).at(0);
  }
  void field(const std::string& name, const Field& values, const Staggering& staggering) const {
    model.frame.from_array(required(reader.read_array(name, model.frame.block(staggering)), name),
                           staggering, values);
  }
  void history(const std::string& name, Predictor& predictor) const {
    predictor.set_numbers(required(reader.read_numbers(name), name));
  }
  void field(const std::string& name, const FloatField& values,
             const Staggering& staggering) const {
    field(name, model.flow.density_change, staggering);
    convert(model.flow.density_change, values);
  }
};

template <class Archive>
void transfer_state(const Archive& archive, Model& model, Clock& clock, Account& account) {
  Flow& f = model.flow;
  const auto number = [&](const std::string& name, double& value) { archive.number(name, value); };
  clock.visit(number);
  account.visit(number);
  number("background", f.old.background);
  number("magnetism", f.fluid.magnetism);
  double planar = f.planar ? 1 : 0;
  number("planar", planar);
  f.planar = planar != 0;
  archive.field("density", f.old.density, in_cells);
  archive.field("pressure", f.old.pressure, in_cells);
  for (int axis = 0; axis < 3; ++axis) {
    const std::string name = model.frame.name(axis);
    archive.field("u_" + name, f.old.velocity[axis], on_faces(axis));
    archive.field("B_" + name, f.old.field[axis], on_faces(axis));
    if (!f.potential.old.exists()) continue;
    archive.field("A_" + name, f.potential.old[axis], on_faces(axis));
    number("uniform_B_" + name, f.potential.uniform_field[axis]);
  }
}

std::string name_of(const Frame& frame, const Unknown& unknown, const std::string& suffix = "") {
  return fmt::format("midpoint_{}{}{}", unknown.name,
                     unknown.component < 0 ? "" : "_" + frame.name(unknown.component), suffix);
}

template <class Archive>
void transfer_midpoint(const Archive& archive, const Predictor& predictor) {
  for (const Unknown& unknown : predictor.unknowns()) {
    archive.field(name_of(archive.model.frame, unknown), unknown.field, unknown.staggering);
  }
}

/// How the midpoint has changed, from which the next first guess is made.
template <class Archive>
void transfer_past(const Archive& archive, Predictor& predictor) {
  const Frame& frame = archive.model.frame;
  const std::vector<Unknown>& unknowns = predictor.unknowns();
  archive.history(fmt::format("{}_past", unknowns[0].name), predictor);
  for (std::size_t n = 0; n < unknowns.size() && predictor.has_rate(); ++n) {
    archive.field(name_of(frame, unknowns[n], "_rate"), predictor.rate(n), unknowns[n].staggering);
    for (int column = 0; column < predictor.accelerations(); ++column) {
      archive.field(name_of(frame, unknowns[n], fmt::format("_acceleration_{}", column)),
                    predictor.acceleration(column, n), unknowns[n].staggering);
    }
  }
}

/// Format 1 holds a ring of up to seven rates instead, and `fit` ends with the number of steps that
/// they come from. This walks back through them, taking the steps as equal, and records them again.
void replay_format_1(const Restoring& archive, Predictor& predictor, const std::vector<double>& fit,
                     double interval) {
  constexpr std::int64_t ring = 7;
  const std::int64_t end = fit.size() > 1 ? static_cast<std::int64_t>(fit.back()) - 1 : 0;
  const std::int64_t begin = std::max<std::int64_t>(end - ring, 0);
  const Field& rate = archive.model.flow.density_change;
  const auto move = [&](std::int64_t step, double time) {
    for (const Unknown& unknown : predictor.unknowns()) {
      archive.field(name_of(archive.model.frame, unknown, fmt::format("_rate_{}", step % ring)),
                    rate, unknown.staggering);
      add(time, rate, unknown.field);
    }
  };
  for (std::int64_t step = begin; step < end; ++step) move(step, -interval);
  for (std::int64_t step = begin; step < end; ++step) {
    predictor.record(interval);
    move(step, interval);
  }
  if (begin >= end) return;
  transfer_midpoint(archive, predictor);
  predictor.record(interval);
}

}  // namespace

void Stepper::save(StateWriter& writer) {
  const Saving archive{*model_, writer};
  model_->remarks.save(writer);
  std::vector<double> watch;
  for (const double* number : numbers()) watch.push_back(*number);
  writer.write_numbers("watch", watch);
  writer.write_numbers("start", {clock_.start()});
  if (model_->surroundings.applies_potential()) writer.write_numbers("applied_potential", {1});
  transfer_state(archive, *model_, clock_, account_);
  for (Predictor& predictor : predictors_) {
    transfer_midpoint(archive, predictor);
    transfer_past(archive, predictor);
  }
}

void Stepper::restore(StateReader& saved) {
  const Restoring archive{*model_, saved};
  const Flow& f = model_->flow;
  model_->remarks.restore(saved);
  if (const auto start = saved.read_numbers("start")) clock_.start_at(start->at(0));
  if (model_->surroundings.applies_potential() && !saved.read_numbers("applied_potential")) {
    model_->surroundings.ignore_potential();
    model_->remarks.warn("applied field",
                         "this run began without the curl of initial.vector_potential in the "
                         "applied field at its pseudo-vacuum walls, and goes on so");
  }
  transfer_state(archive, *model_, clock_, account_);
  settle_surroundings();
  model_->complete_state();
  if (f.potential.old.exists()) {
    potential_.emplace(*model_);
    model_->halo.fill(f.potential.old, model_->surroundings.walls().slip);
  }
  build_solvers();
  if (const auto watch = saved.read_numbers("watch")) {
    const std::vector<double*> places = numbers();
    for (std::size_t n = 0; n < places.size(); ++n) *places[n] = watch->at(n);
  }
  model_->reset_midpoint();
  for (Predictor& predictor : predictors_) {
    transfer_midpoint(archive, predictor);
    predictor.restart();
    if (const auto fit = saved.read_numbers(fmt::format("{}_fit", predictor.unknowns()[0].name))) {
      replay_format_1(archive, predictor, *fit, clock_.last_dt() * time_scale_);
    } else {
      transfer_past(archive, predictor);
    }
  }
}

}  // namespace sotto
