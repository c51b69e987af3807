#pragma once

#include <optional>

#include "diagnostics/speeds.hpp"
#include "driver/diffusion.hpp"
#include "driver/model.hpp"
#include "driver/newton.hpp"
#include "driver/potential_solver.hpp"
#include "physics/pressure.hpp"

namespace sotto {

/// The largest diffusivities of a state.
struct Diffusivities {
  double momentum, heat, field;
};
Diffusivities largest_diffusivities(const Model& model, const Speeds& speeds);

/// Relaxes velocity, pressure, density, energy and field together.
class FlowSolver final : public System {
 public:
  /// `potential` is given if it acts on the flow, and must relax with it.
  FlowSolver(Model& model, PotentialSolver* potential);

  /// In groups that evolve alike: density, pressure, velocity, electric field.
  [[nodiscard]] std::vector<std::vector<Unknown>> unknown_groups() const;
  /// All that is relaxed, in the order of weights().
  [[nodiscard]] std::vector<Unknown> unknowns() const;

  /// Call once the model's step is set. `speeds` are those of the old level.
  void begin_step(const Speeds& speeds);

  void refresh() override;
  Update relax(double reduction) override;
  [[nodiscard]] const std::vector<double>& weights() const override { return weights_; }

 private:
  void prepare_solvers();
  void predict_velocity(double reduction);
  CorrectionSizes correct_pressure(double reduction);
  double relax_field(double reduction);

  Model* model_;
  PotentialSolver* potential_;
  std::optional<VectorDiffusion> viscous_, resistive_;
  std::optional<Helmholtz> conduction_;

  Speeds speeds_{};
  bool stiff_viscosity_ = false;
  bool stiff_conduction_ = false;
  bool stiff_resistivity_ = false;
  PressureCorrection correction_;
  double density_drift_ = 0;  ///< relative, since the solvers were prepared
  std::vector<double> weights_;
};

}  // namespace sotto
