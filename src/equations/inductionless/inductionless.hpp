#pragma once

#include <cmath>
#include <optional>

#include "diagnostics/circuit.hpp"
#include "equations/flow/flow.hpp"
#include "equations/inductionless/conducting_walls.hpp"

namespace sotto {

/// The electric potential of the inductionless model. It has no past: at any time it is what makes
/// the current of that time's velocity close on itself.
class Inductionless final : public Equation {
 public:
  Inductionless(Model& model, Flow& flow);

  // inductionless.cpp
  void start(InitialState& initial) override;
  void transfer(Archive& archive) override;
  void complete() override {}
  void build() override;
  void derive() override;
  void finish_start(InitialState& initial) override;
  void reset() override {}

  std::vector<double> begin_step() override;
  void refresh() override;
  void relax(double reduction, double last) override;
  [[nodiscard]] Update judge() override;
  [[nodiscard]] double understatement() const override;
  [[nodiscard]] double slowness() const override { return std::sqrt(understatement()); }
  void advance() override { last_uniform_ = currents_.uniform; }
  void survey(std::int64_t step, double time) override;

  [[nodiscard]] std::optional<std::vector<Variable>> variables() const override;
  void find_residuals(const Field* results) override;
  [[nodiscard]] std::vector<double> constraints() const override;
  void note_update(const double* changes) override { update_ = *changes / width(); }

  // readings.cpp
  void take_stock() override;
  void report(Diagnostics& row) const override;
  [[nodiscard]] std::vector<std::string> field_names() const override {
    return {"B_x", "B_y", "B_z", "electric_potential"};
  }
  [[nodiscard]] std::optional<Array> field(const std::string& name) const override;

 private:
  [[nodiscard]] double width() const { return model_->frame.shortest_side(); }
  void follow(const Vector& u, const Currents& currents) const;
  /// Returns the size of the update, as an electric field.
  double improve(Currents& currents, double reduction) const;
  /// Solves for the currents of the old level, to round-off.
  const Currents& settle() const;

  Flow* flow_;
  ConductingWalls walls_;
  Currents currents_;  ///< at the midpoint
  Kokkos::Array<double, 3> last_uniform_{};
  std::array<double, 3> conductance_{};  ///< the mean, along each axis
  mutable std::optional<Helmholtz> solver_;
  double update_ = 0;

  // Only snapshots need these. They share the midpoint's fields of current, which a step finds
  // anew.
  mutable Currents level_;
  mutable bool settled_ = false;

  // Of the last step.
  CircuitTotals totals_;
  std::vector<WallCircuit> at_walls_;
};

}  // namespace sotto
