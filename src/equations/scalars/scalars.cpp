#include "equations/scalars/scalars.hpp"

#include "case/state.hpp"

namespace sotto {

Scalars::Scalars(Model& model, const Flow& flow)
    : Equation(model), flow_(&flow), act_back_(model.prescribed()) {
  for (const auto& [name, given] : model.problem.scalars) {
    all_.emplace_back(model, flow, name);
    act_back_ = act_back_ || flow_reads(model.problem, name);
    if (uses_state(model.problem, given.source))
      reacting_ += (reacting_.empty() ? "scalars." : " or scalars.") + name + ".source";
  }
}

void Scalars::start(InitialState& initial) {
  for (const Scalar& scalar : all_) initial.set_scalar(scalar.name(), scalar.value().levels().old);
}

void Scalars::transfer(Archive& archive) {
  for (Scalar& scalar : all_) scalar.transfer(archive);
}

void Scalars::complete() {
  for (const Scalar& scalar : all_) scalar.complete();
}

void Scalars::build() {
  carrier_ = {flow_->transport().mass_flux};
  if (!now().fluid.unit_density) {
    carrier_.density = flow_->gas().mid.density;
    carrier_.share = model_->memory.field("share of the new level", mesh().layout());
    carrier_.mobility = model_->memory.field("mobility", mesh().layout());
  }
  for (Scalar& scalar : all_)
    quantities.push_back(
        scalar.value().build(solve_for({scalar.unknown()}, 4), scalar.has_fluxes()));
}

void Scalars::reset() {
  for (const Scalar& scalar : all_) copy(scalar.value().levels().old, scalar.value().levels().mid);
}

void Scalars::confirm_start() {
  for (Scalar& scalar : all_) {
    if (DeviceFormula* source = scalar.value().source()) source->evaluate_strictly(model_->scratch);
  }
}

std::vector<double> Scalars::begin_step() {
  has_mobility_ = false;
  // The field is refreshed first, and its resistivity may read their ghosts.
  if (act_back_) refresh();
  std::vector<double> weights;
  for (Scalar& scalar : all_) {
    scalar.begin_step();
    weights.push_back(scalar.value().begin_step());
  }
  return weights;
}

void Scalars::refresh() {
  for (const Scalar& scalar : all_) scalar.value().refresh();
}

void Scalars::follow_density() {
  if (carrier_.density.exists() && (acts_back() || !has_mobility_))
    set_mobility(mesh(), now().step, flow_->gas(), carrier_);
  has_mobility_ = true;
}

void Scalars::relax(double reduction, double last) {
  const Region region("scalars");
  follow_density();
  for (Scalar& scalar : all_) scalar.relax(carrier_, reduction, last);
}

Update Scalars::judge() {
  Update all;
  for (const Scalar& scalar : all_) all.include(scalar.value().judge());
  return all;
}

std::optional<Failure> Scalars::check(bool converged) {
  if (converged) return std::nullopt;
  return Failure{"", reacting_.empty() ? "" : doubt_formula(reacting_)};
}

void Scalars::take_stock() {
  for (Scalar& scalar : all_) scalar.take_stock(carrier_);
}

void Scalars::advance() {
  for (Scalar& scalar : all_) scalar.advance(carrier_);
}

void Scalars::survey(std::int64_t step, double /*time*/) {
  for (Scalar& scalar : all_) scalar.survey(step == 0);
}

std::optional<std::vector<Variable>> Scalars::variables() const {
  if (!reacting_.empty() || model_->problem.physics.dissipation != Case::Dissipation::none)
    return std::nullopt;
  std::vector<Variable> variables;
  variables.reserve(all_.size());
  for (const Scalar& scalar : all_)
    variables.push_back({scalar.unknown(), &scalar.walls(), scalar.value().weight()});
  return variables;
}

void Scalars::find_residuals(const Field* results) {
  follow_density();
  for (Scalar& scalar : all_) scalar.predict(carrier_, *results++);
}

void Scalars::note_update(const double* changes) {
  for (Scalar& scalar : all_) scalar.value().note_update(*changes++);
}

void Scalars::report(Diagnostics& row) const {
  for (const Scalar& scalar : all_) scalar.report(row);
}

void Scalars::report_courant(CourantNumbers& numbers) const {
  for (const Scalar& scalar : all_)
    numbers.diffusion = std::max(numbers.diffusion, scalar.value().diffusion_number(numbers.dt));
}

std::vector<std::string> Scalars::field_names() const {
  std::vector<std::string> names;
  names.reserve(all_.size());
  for (const Scalar& scalar : all_) names.push_back(scalar.name());
  return names;
}

std::optional<Array> Scalars::field(const std::string& name) const {
  if (model_->problem.scalars.count(name) == 0) return std::nullopt;
  return model_->frame.to_array(model_->state.at(name).level, in_cells);
}

}  // namespace sotto
