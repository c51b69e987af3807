// What the driver puts into a checkpoint, around the equations' own entries.

#include <fmt/format.h>

#include <algorithm>

#include "driver/stepper.hpp"
#include "operators/arithmetic.hpp"

namespace sotto {
namespace {

std::string name_of(const Frame& frame, const Unknown& unknown, const std::string& suffix = "") {
  return fmt::format("midpoint_{}{}{}", unknown.name,
                     unknown.component < 0 ? "" : "_" + frame.name(unknown.component), suffix);
}

void transfer_midpoint(Archive& archive, const Frame& frame, const Predictor& predictor) {
  for (const Unknown& unknown : predictor.unknowns())
    archive.field(name_of(frame, unknown), unknown.field, unknown.staggering);
}

/// How the midpoint has changed, from which the next first guess is made.
void transfer_past(Archive& archive, const Frame& frame, Predictor& predictor) {
  const std::vector<Unknown>& unknowns = predictor.unknowns();
  std::vector<double> numbers = predictor.numbers();
  archive.list(fmt::format("{}_past", unknowns[0].name), numbers);
  if (archive.reading()) predictor.set_numbers(numbers);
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
void replay_format_1(Archive& archive, const Model& model, Predictor& predictor,
                     const std::vector<double>& fit, double interval) {
  constexpr std::int64_t ring = 7;
  const std::int64_t end = fit.size() > 1 ? static_cast<std::int64_t>(fit.back()) - 1 : 0;
  const std::int64_t begin = std::max<std::int64_t>(end - ring, 0);
  const auto move = [&](std::int64_t step, double time) {
    for (const Unknown& unknown : predictor.unknowns()) {
      archive.field(name_of(model.frame, unknown, fmt::format("_rate_{}", step % ring)),
                    model.scratch, unknown.staggering);
      add(time, model.scratch, unknown.field);
    }
  };
  for (std::int64_t step = begin; step < end; ++step) move(step, -interval);
  for (std::int64_t step = begin; step < end; ++step) {
    predictor.record(interval);
    move(step, interval);
  }
  if (begin >= end) return;
  transfer_midpoint(archive, model.frame, predictor);
  predictor.record(interval);
}

}  // namespace

void Scheme::save(StateWriter& writer) {
  Archive archive(*model_, writer);
  archive.number("lag", lag_);
  for (const auto& equation : equations_) equation->transfer(archive);
  for (Predictor* predictor : predictors_) {
    transfer_midpoint(archive, model_->frame, *predictor);
    transfer_past(archive, model_->frame, *predictor);
  }
  if (direct_) direct_->transfer(archive);
}

void Scheme::restore(StateReader& saved, double time, double last_dt) {
  Archive archive(*model_, saved);
  archive.number("lag", lag_);
  for (const auto& equation : equations_) equation->transfer(archive);
  set_level_time(time);
  for (const auto& equation : equations_) equation->complete();
  build();
  for (const auto& equation : equations_) equation->derive();
  for (const auto& equation : equations_) equation->reset();
  for (Quantity* quantity : quantities()) quantity->set_origin(model_->mesh());
  for (Predictor* predictor : predictors_) {
    transfer_midpoint(archive, model_->frame, *predictor);
    predictor->restart();
    if (const auto fit = saved.read_numbers(fmt::format("{}_fit", predictor->unknowns()[0].name))) {
      replay_format_1(archive, *model_, *predictor, *fit, last_dt * model_->time_scale);
    } else {
      transfer_past(archive, model_->frame, *predictor);
    }
  }
  if (direct_) direct_->transfer(archive);
}

void Stepper::save(StateWriter& writer) {
  Archive archive(*model_, writer);
  model_->remarks.save(writer);
  clock_.transfer(archive);
  scheme_.save(writer);
  control_->transfer(archive);
}

void Stepper::restore(StateReader& saved) {
  Archive archive(*model_, saved);
  model_->remarks.restore(saved);
  clock_.transfer(archive);
  scheme_.restore(saved, clock_.time(), clock_.last_dt());
  survey();
  control_.emplace(*model_, scheme_.quantities(), clock_);
  control_->transfer(archive);
}

}  // namespace sotto
