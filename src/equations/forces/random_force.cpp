#include "equations/forces/random_force.hpp"

#include "physics/momentum.hpp"

namespace sotto {

/// Full power on a fluid at rest would take an infinite force. So it starts from nothing, and has
/// made up for that within a fifth of the forced eddies' turnover time.
double RandomForce::energy_after(double time) const {
  const Case::RandomForcing& given = model_->problem.forcing.random.value();
  const double ramp = 0.2 / std::cbrt(given.power * square(given.wavenumbers[1]));
  const double done = std::clamp(time / ramp, 0.0, 1.0);
  return given.power * time * done * (3 - done * (3 - done));
}

void RandomForce::begin_step(const State& old) {
  const Step& step = model_->now.step;
  const double begun = (model_->surroundings.time() - start_) * model_->time_scale - step.lead();
  power_ = (energy_after(begun + step.dt) - energy_after(begun)) / step.dt;
  pattern_.update();
  amplitude_ = 0;
  // Against the flow, the force would have to reverse a part of it to do any work.
  const Vector& pattern = pattern_.values();
  sign_ = overlap(model_->mesh(), old.density, pattern, old.velocity, old.velocity)[0] < 0 ? -1 : 1;
}

void RandomForce::correct(const Midpoint& gas, const Vector& change) {
  const double lead = model_->now.step.lead();
  const Vector& pattern = pattern_.values();
  const auto [with_flow, with_itself] =
      overlap(model_->mesh(), gas.density, pattern, gas.velocity, change);
  // The work is a (unforced + a response), for the amplitude a.
  const double response = lead * with_itself;
  const double unforced = with_flow - amplitude_ * response;
  const double root = std::sqrt(square(unforced) + 4 * power_ * response);
  const double wanted = root > 0 ? 2 * power_ / (unforced + sign_ * root) : 0;
  add_to_update(model_->mesh(), model_->now.in_plane(), lead * (wanted - amplitude_), pattern,
                change);
  amplitude_ = wanted;
}

}  // namespace sotto
