#include "equations/temperature.hpp"

#include <algorithm>
#include <cmath>

#include "operators/arithmetic.hpp"
#include "operators/diffusion.hpp"
#include "physics/advance.hpp"

namespace sotto {

class Temperature::Watched final : public Quantity {
 public:
  explicit Watched(Temperature& of)
      : Quantity("temperature", {{of.levels_.old, of.levels_.mid}}), of_(&of) {}

  [[nodiscard]] Scale scale() const override {
    return {0, 1e-14 * of_->size(), 3 * of_->update_, 0,
            can_ring(of_->mesh(), of_->now().step.dt, of_->now().fluid.conductivity)};
  }
  [[nodiscard]] double negligible() const override { return 1e-11 * of_->size(); }

  void blend(const Blend& blend) override {
    blend.apply(of_->predictors[0], 0, of_->levels_.old, of_->model_->scratch);
  }
  Field blended(int /*component*/) override { return of_->model_->scratch; }

 private:
  Temperature* of_;
};

Temperature::Temperature(Model& model, const Flow& flow)
    : Equation(model),
      flow_(&flow),
      levels_{model.memory.field("old temperature", mesh().layout()),
              flow.transport().temperature} {
  const Case::Initial& initial = model.problem.initial;
  // The start may find that there is less to do.
  evolves_ = initial.temperature || initial.file || model.surroundings.heated() ? 1 : 0;
}

void Temperature::start(InitialState& initial) {
  initial.set_temperature(levels_.old);
  survey(0, 0);
  evolves_ = greatest_ > least_ || model_->surroundings.heated() ? 1 : 0;
}

void Temperature::transfer(Archive& archive) {
  archive.number("temperature_evolves", evolves_);
  archive.number("peak_temperature", peak_);
  archive.field("temperature", levels_.old, in_cells);
}

void Temperature::complete() { model_->halo.fill(levels_.old, model_->walls().temperature); }

void Temperature::build() {
  if (evolves_ == 0) return;
  if (now().fluid.conductivity > 0 && !model_->direct)
    conduction_.emplace(model_->solvers(), in_cells, model_->walls().temperature);
  solve_for({{"temperature", -1, levels_.mid, in_cells}}, 4);
  quantities.push_back(std::make_unique<Watched>(*this));
}

void Temperature::reset() { copy(levels_.old, levels_.mid); }

std::vector<double> Temperature::begin_step() {
  if (evolves_ == 0) return {};
  const double diffusivity = now().fluid.conductivity;
  stiff_ = conduction_ && stiffness(mesh(), now().step.lead(), diffusivity) > stiff_above;
  if (stiff_) {
    set_diffusion_equation(mesh(), now().step.lead() * diffusivity, conduction_->equation());
    conduction_->prepare(false);
  }
  return {weight()};
}

double Temperature::weight() const {
  const double range = greatest_ - least_;
  return std::max(flow_->speeds().flow_speed, 0.1) / (range > 0 ? range : 1);
}

void Temperature::refresh() {
  if (evolves_ != 0) model_->halo.fill(levels_.mid, model_->walls().temperature);
}

void Temperature::relax(double reduction, double /*last*/) {
  if (evolves_ == 0) return;
  const Region region("temperature");
  const Field& change = flow_->transport().carried_energy;  // only a gas has a use for it
  find_residuals(&change);
  if (stiff_) conduction_->filter(change, reduction);
  const auto [update, least, greatest] = add_carried_change(mesh(), change, levels_.mid);
  update_ = update;
  least_ = least;
  greatest_ = greatest;
  refresh();
}

std::optional<std::vector<Variable>> Temperature::variables() const {
  if (evolves_ == 0) return std::vector<Variable>{};
  return std::vector<Variable>{
      {{"temperature", -1, levels_.mid, in_cells}, &model_->walls().temperature, weight()}};
}

void Temperature::find_residuals(const Field* results) {
  predict_carried(mesh(), now().step, levels_, flow_->transport().velocity,
                  now().fluid.conductivity, model_->surroundings.heat_source(), *results);
}

void Temperature::note_update(const double* changes) {
  update_ = *changes;
  measure_range(levels_.mid);
}

void Temperature::measure_range(const Field& values) {
  least_ = find_extreme(mesh(), values, -1).value;
  greatest_ = find_extreme(mesh(), values, 1).value;
}

/// One that has died away keeps the rounding of its peak.
double Temperature::size() const {
  return std::max({std::abs(least_), std::abs(greatest_), 1e-6 * peak_});
}

Update Temperature::weigh(double change) const {
  if (change == 0) return {};
  const double least = 1e-2 * flow_->least_share_judged() * size();
  return {change / std::max(greatest_ - least_, least), change / size()};
}

Update Temperature::judge() {
  Update update = weigh(update_);
  if (model_->marching() && evolves_ != 0)
    update.progress = weigh(largest_difference(mesh(), levels_.old, levels_.mid)).relative;
  return update;
}

void Temperature::advance() {
  if (evolves_ == 0) return;
  advance_level(now().step.mean, levels_.mid, levels_.old);
}

void Temperature::survey(std::int64_t /*step*/, double /*time*/) {
  if (evolves_ == 0) return;
  measure_range(levels_.old);
  peak_ = std::max(peak_, size());
}

void Temperature::report(Diagnostics& row) const {
  row.extra.emplace_back("mean_temperature", mean(mesh(), levels_.old));
}

void Temperature::report_courant(CourantNumbers& numbers) const {
  if (evolves_ == 0) return;
  numbers.diffusion = std::max(
      numbers.diffusion, numbers.dt * now().fluid.conductivity / square(mesh().narrowest_cell()));
}

std::optional<Array> Temperature::field(const std::string& name) const {
  if (name != "temperature") return std::nullopt;
  return model_->frame.to_array(levels_.old, in_cells);
}

}  // namespace sotto
