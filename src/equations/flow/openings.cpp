#include "equations/flow/openings.hpp"

#include <fmt/format.h>

#include <cmath>

#include "operators/arithmetic.hpp"

namespace sotto {

void Openings::remark_on_gravity() const {
  const Vector& gravity = model_->surroundings.gravity();
  if (!gravity.exists() || (model_->now.fluid.liquid && !model_->surroundings.heated())) return;
  for (const WallOf& wall : walls_of(model_->problem)) {
    if (!wall.given->outflow || wall.given->pressure) continue;
    for (int along = 0; along < model_->mesh().dimensions(); ++along) {
      if (along == model_->frame.mesh_axis(wall.axis) ||
          largest_size(model_->mesh(), gravity[along]) == 0)
        continue;
      model_->remarks.warn(
          "outlet under gravity",
          fmt::format(
              "gravity acts along the outlet {0}, but the pressure beyond it is uniform, so heavy "
              "fluid will spill out and light fluid run in. Give {0}.pressure the weight of the "
              "fluid outside",
              wall.section));
    }
  }
}

void Openings::transfer(Archive& archive) {
  std::vector<double*> numbers;
  for (Passage& passage : passages_)
    numbers.insert(numbers.end(), {&passage.volume, &passage.mass, &passage.energy, &passage.power,
                                   &passage.pressure});
  archive.optional("passages", numbers);
  if (exist()) archive.number("mass_supplied", mass_supplied_);
}

void Openings::begin_step(const Gas& gas) const {
  for (const Opening& opening : all()) {
    if (!opening.outlet)
      set_inflow(model_->mesh(), opening, model_->now.step.mean, gas.old.velocity,
                 gas.mid.velocity);
  }
}

void Openings::admit(const State& mid, const Transport& transport) const {
  if (model_->now.fluid.liquid) {
    // A half cell's sides pass what those of its cell do.
    if (exist()) model_->halo.refill_walls(transport.mass_flux, model_->walls().slip);
    return;
  }
  for (const Opening& opening : all()) {
    if (model_->walls().temperature[opening.axis][opening.side].fixes())
      admit_gas(model_->mesh(), opening, model_->now, mid, transport);
  }
}

void Openings::carry(const Transport& transport) const {
  if (exist()) model_->halo.refill_walls(transport.velocity, model_->walls().velocity);
  for (const Opening& opening : all()) {
    if (opening.outlet) continue_past_outlet(model_->mesh(), opening, transport);
  }
}

void Openings::close(bool from_outside, const Gas& gas, const Transport& transport,
                     const Vector& change) const {
  for (const Opening& opening : all()) {
    if (opening.outlet || !from_outside)
      close_half_cells(model_->mesh(), opening, from_outside, model_->now, gas, transport, change);
  }
}

void Openings::correct(const PressureCorrection& correction, const Vector& change,
                       const Vector& velocity) const {
  for (const Opening& opening : all()) {
    if (opening.outlet && opening.side == 1)
      correct_outlet(model_->mesh(), opening, correction, change, velocity);
  }
}

void Openings::measure(const Gas& gas, const Transport& transport, const Vector& change) {
  for (std::size_t n = 0; n < passages_.size(); ++n)
    passages_[n] = measure_passage(model_->mesh(), all()[n], model_->now, gas, transport, change);
}

void Openings::book(double background, Account& account) {
  const Fluid& fluid = model_->now.fluid;
  for (std::size_t n = 0; n < passages_.size(); ++n) {
    const Passage& passage = passages_[n];
    const double share = model_->now.step.dt / model_->frame.length(all()[n].axis);
    const double compression = fluid.liquid ? 0 : (fluid.gamma - 1) * background * passage.volume;
    mass_supplied_ += share * passage.mass;
    account.energy_supplied += share * passage.power;
    account.heat_supplied += share * (passage.energy + compression);
  }
}

double Openings::gross_power() const {
  double power = 0;
  for (std::size_t n = 0; n < passages_.size(); ++n)
    power += std::abs(passages_[n].power) / model_->frame.length(all()[n].axis);
  return power;
}

void Openings::report(Diagnostics& row) const {
  const Frame& frame = model_->frame;
  if (exist()) row.extra.emplace_back("mass_supplied", mass_supplied_);
  for (std::size_t n = 0; n < passages_.size(); ++n) {
    const int axis = all()[n].axis;
    const Passage& passage = passages_[n];
    const std::string wall = frame.wall_name(axis, all()[n].side);
    row.extra.emplace_back("flow_rate_" + wall, passage.mass * frame.area(axis));
    row.extra.emplace_back("pressure_" + wall, passage.pressure);
    if (model_->surroundings.heated())
      row.extra.emplace_back("temperature_" + wall,
                             passage.mass != 0 ? passage.energy / passage.mass : 0);
    if (n > 0 && all()[n - 1].axis == axis)
      row.extra.emplace_back("pressure_drop_" + frame.name(axis),
                             passages_[n - 1].pressure - passage.pressure);
  }
}

}  // namespace sotto
