#pragma once

#include <optional>

#include "diagnostics/speeds.hpp"
#include "driver/newton.hpp"
#include "equations/diffusion.hpp"
#include "equations/momentum_filter.hpp"
#include "equations/potential_solver.hpp"
#include "physics/induction.hpp"
#include "physics/pressure.hpp"
#include "setup/model.hpp"

namespace sotto {

/// The largest diffusivities of a state.
struct Diffusivities {
  double momentum, heat, field;
};
Diffusivities largest_diffusivities(const Model& model, const Speeds& speeds);

/// Places among a FlowSolver's groups of unknowns.
inline constexpr int pressure_group = 1;
inline constexpr int velocity_group = 2;

/// Relaxes velocity, pressure, density, energy and field together.
class FlowSolver final : public System {
 public:
  /// `potential` is given if it acts on the flow, and must relax with it.
  FlowSolver(Model& model, PotentialSolver* potential);

  [[nodiscard]] UnknownGroups unknown_groups() const override;

  /// Call once the model's step is set. `speeds` are those of the old level.
  void begin_step(const Speeds& speeds);

  void refresh() override;
  Update relax(double reduction) override;
  [[nodiscard]] const std::vector<double>& weights() const override { return weights_; }

  /// The largest updates of the last iteration.
  struct Changes {
    double density = 0, velocity = 0, field = 0;
  };
  [[nodiscard]] const Changes& last_changes() const { return changes_; }
  [[nodiscard]] const Speeds& speeds() const { return speeds_; }
  [[nodiscard]] const Diffusivities& diffusivities() const { return diffusivities_; }
  /// The speed whose rounding error the velocity shares, even in a fluid at rest.
  [[nodiscard]] double rounding_speed(const Speeds& speeds) const;
  /// By about this factor an update may understate the error of the iterate.
  [[nodiscard]] double understatement() const;

  double peak_speed = 0;
  double peak_alfven_speed = 0;

 private:
  [[nodiscard]] Update judge(const CorrectionSizes& sizes, const FieldChange& field,
                             double background_change) const;
  void prepare_solvers();
  void evaluate_heat();
  void predict_velocity(double reduction);
  CorrectionSizes correct_pressure(double reduction);
  FieldChange relax_field(double reduction);

  Model* model_;
  PotentialSolver* potential_;
  MomentumFilter momentum_filter_;
  std::optional<VectorDiffusion> resistive_;
  std::optional<Helmholtz> conduction_;

  Speeds speeds_{};
  Diffusivities diffusivities_{};
  Changes changes_;
  double rounding_speed_ = 1;

  bool stiff_conduction_ = false;
  bool stiff_resistivity_ = false;
  PressureCorrection correction_;
  double density_drift_ = 0;  ///< relative, since the solvers were prepared
  // Dissipation is costly, and at a low Mach number it hardly acts back on the flow.
  double heat_sensitivity_ = 0;  ///< the change of density that an update of one brings through it
  double heat_error_ = 0;        ///< the same for all updates since it was last evaluated
  double last_update_ = 0;
  std::vector<double> weights_;
};

}  // namespace sotto
