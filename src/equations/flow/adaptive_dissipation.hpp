#pragma once

#include "physics/sensors.hpp"
#include "setup/model.hpp"

namespace sotto {

/// Owns the coefficients of physics.dissipation, which do not exist if the case has none.
class AdaptiveDissipation {
 public:
  void build(Model& model);

  /// Finds from a new level how fast its fronts move, or whether it must guard its light cells.
  void survey(const Model& model, const State& state, double density_contrast);
  /// Sets them for a step. Uses up `log_pressure`, and the model's scratch fields.
  void adapt(const Model& model, const State& old, const Vector& field,
             const Field& log_pressure) const;
  [[nodiscard]] const Dissipation& coefficients() const { return coefficients_; }
  /// The Courant number of the fronts in a step of length one.
  [[nodiscard]] double rate() const { return rate_; }

 private:
  Dissipation coefficients_;
  Field squeeze_;
  double rate_ = 0;
};

}  // namespace sotto
