#pragma once

#include "equations/flow/account.hpp"
#include "sotto/diagnostics.hpp"

namespace sotto {

/// The flow's inlets and outlets. In a closed box these functions do nothing.
class Openings {
 public:
  explicit Openings(Model& model) : model_(&model), passages_(all().size()) {}

  [[nodiscard]] bool exist() const { return !all().empty(); }
  void remark_on_gravity() const;
  void transfer(Archive& archive);

  /// Gives the midpoint its inflow.
  void begin_step(const Gas& gas) const;
  /// Completes the transport.
  void admit(const State& mid, const Transport& transport) const;
  /// Before the momentum kernel: gives the transport velocity the ghosts that convection needs.
  void carry(const Transport& transport) const;
  /// After it; see close_half_cells().
  void close(bool from_outside, const Gas& gas, const Transport& transport,
             const Vector& change) const;
  void correct(const PressureCorrection& correction, const Vector& change,
               const Vector& velocity) const;

  void measure(const Gas& gas, const Transport& transport, const Vector& change);
  /// Adds what has crossed in the step to the supplies. Gas enters against the `background`.
  void book(double background, Account& account);
  /// For a unit of volume, whichever way it goes.
  [[nodiscard]] double gross_power() const;
  void report(Diagnostics& row) const;

 private:
  [[nodiscard]] const std::vector<Opening>& all() const { return model_->surroundings.openings(); }

  Model* model_;
  std::vector<Passage> passages_;
  double mass_supplied_ = 0;
};

}  // namespace sotto
