#include "driver/scheme.hpp"

#include <algorithm>

#include "sotto/error.hpp"

namespace sotto {

void Scheme::start(InitialState& initial) {
  model_->surroundings.set_time(initial.time(), initial.time(), initial.time());
  for (const auto& equation : equations_) equation->start(initial);
  for (const auto& equation : equations_) equation->complete();
  build();
  for (const auto& equation : equations_) equation->derive();
  // A force may depend on any of them.
  for (const auto& equation : equations_) equation->reset();
  for (auto equation = equations_.rbegin(); equation != equations_.rend(); ++equation) {
    (*equation)->finish_start(initial);
    (*equation)->reset();
  }
  for (Quantity* quantity : quantities()) quantity->set_origin(model_->mesh());
  for (Predictor* predictor : predictors_) predictor->restart();
  for (System& system : systems_) system.refresh();
  for (const auto& equation : equations_) equation->confirm_start();
  for (const auto& equation : equations_) equation->take_stock();
}

void Scheme::build() {
  direct_ = Direct::choose(*model_, equations_);
  model_->direct = direct_ != nullptr;
  std::vector<Equation*> coupled;
  for (const auto& equation : equations_) {
    equation->build();
    for (Predictor& predictor : equation->predictors) predictors_.push_back(&predictor);
    (equation->acts_back() ? coupled : followers_).push_back(equation.get());
  }
  if (predictors_.empty())
    throw InputError("physics.flow: a prescribed flow needs a magnetic field or a scalar to carry");
  if (direct_) direct_->build();
  systems_.emplace_back(*model_, coupled, direct_.get());
  for (Equation* follower : followers_) systems_.emplace_back(*model_, std::vector{follower});
}

void Scheme::set_time(double time, double heat_time, double end) {
  if (!model_->surroundings.set_time(time, heat_time, end) || !model_->mesh().has_walls()) return;
  for (const auto& equation : equations_) equation->complete();
}

void Scheme::set_level_time(double time) {
  try {
    set_time(time, time, time);
  } catch (const InputError&) {
    const double midpoint = time - lag_ / model_->time_scale;
    set_time(midpoint, midpoint, time);
  }
}

void Scheme::set_step(double dt, Rule rule) {
  const auto mean = [&](double weight) {
    return rule == Rule::midpoint ? TimeMean{weight, 1 / weight} : TimeMean{1, 1};
  };
  Step& step = model_->now.step;
  step = {dt * model_->time_scale, mean(0.5), mean(0.5 + 2 * model_->problem.time.pressure_shift),
          rule == Rule::damped};
  step.interval = lag_ + step.lead();
}

std::optional<Failure> Scheme::solve() {
  krylov_before_ = model_->krylov_space.iterations;
  for (Predictor* predictor : predictors_) predictor->guess(model_->now.step.interval);
  for (System& system : systems_) system.begin_step();
  std::optional<Failure> failure = systems_.front().converge(hard());
  for (const auto& equation : equations_) {
    if (!failure && equation->acts_back()) failure = equation->check(true);
  }
  return failure ? failure : follow(true);
}

std::optional<Failure> Scheme::solve_followers() { return follow(false); }

std::optional<Failure> Scheme::follow(bool watched) {
  std::optional<Failure> failure;
  for (std::size_t n = 0; n < followers_.size() && !failure; ++n) {
    if (followers_[n]->quantities.empty() == watched) continue;
    failure = systems_[n + 1].converge(hard());
    if (!failure) failure = followers_[n]->check(true);
  }
  return failure;
}

bool Scheme::hard() const {
  return model_->marching() || rates().live * model_->now.step.lead() > 0.7;
}

void Scheme::retreat(bool set_aside) {
  // A solve that failed may have left a NaN there.
  model_->krylov_space.clear_fields();
  for (Predictor* predictor : predictors_) {
    if (set_aside) predictor->set_aside();
    predictor->retreat();
  }
}

void Scheme::forget() {
  drop_factors();
  model_->krylov_space.clear_fields();
  for (Predictor* predictor : predictors_) predictor->rewind();
}

void Scheme::advance() {
  const Step& step = model_->now.step;
  for (const auto& equation : equations_) equation->advance();
  for (Predictor* predictor : predictors_) predictor->record(step.interval);
  lag_ = step.dt - step.lead();
}

Quantities Scheme::quantities() const {
  Quantities all;
  for (const auto& equation : equations_) {
    for (const auto& quantity : equation->quantities) all.push_back(quantity.get());
  }
  return all;
}

Rates Scheme::rates() const {
  Rates fastest;
  for (const auto& equation : equations_) {
    const Rates rates = equation->rates();
    fastest = {std::max(fastest.signal, rates.signal), std::max(fastest.live, rates.live)};
  }
  return fastest;
}

}  // namespace sotto
