// What a Stepper puts into a checkpoint. The names are part of the format: never change one.

#include <fmt/format.h>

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
  void rate(const std::string& name, const FloatField& values, const Staggering& staggering) const {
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
    predictor.restart();
    predictor.set_numbers(required(reader.read_numbers(name), name));
  }
  void rate(const std::string& name, const FloatField& values, const Staggering& staggering) const {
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

/// The last midpoint and its past rates of change, from which the next first guess is made.
template <class Archive>
void transfer_guesses(const Archive& archive, const Frame& frame,
                      std::vector<Predictor>& predictors) {
  for (Predictor& predictor : predictors) {
    const std::vector<Unknown>& unknowns = predictor.unknowns();
    const auto name = [&](const Unknown& unknown) {
      return fmt::format("midpoint_{}{}", unknown.name,
                         unknown.component < 0 ? "" : "_" + frame.name(unknown.component));
    };
    for (const Unknown& unknown : unknowns) {
      archive.field(name(unknown), unknown.field, unknown.staggering);
    }
    archive.history(fmt::format("{}_fit", unknowns[0].name), predictor);
    for (int column = 0; column < predictor.rates(); ++column) {
      for (std::size_t n = 0; n < unknowns.size(); ++n) {
        archive.rate(fmt::format("{}_rate_{}", name(unknowns[n]), column),
                     predictor.rate(column, n), unknowns[n].staggering);
      }
    }
  }
}

}  // namespace

void Stepper::save(StateWriter& writer) {
  const Saving archive{*model_, writer};
  transfer_state(archive, *model_, clock_, account_);
  transfer_guesses(archive, model_->frame, predictors_);
}

void Stepper::restore(StateReader& saved) {
  const Restoring archive{*model_, saved};
  const Flow& f = model_->flow;
  transfer_state(archive, *model_, clock_, account_);
  model_->set_time(clock_.time());
  model_->complete_state();
  if (f.potential.old.exists()) {
    potential_.emplace(*model_);
    model_->halo.fill(f.potential.old, model_->surroundings.walls().slip);
  }
  build_solvers();
  model_->reset_midpoint();
  transfer_guesses(archive, model_->frame, predictors_);
}

}  // namespace sotto
