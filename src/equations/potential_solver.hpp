#pragma once

#include "driver/newton.hpp"
#include "equations/diffusion.hpp"
#include "setup/model.hpp"

namespace sotto {

/// Relaxes the vector potential and the electric potential together, to the Coulomb gauge.
class PotentialSolver final : public System {
 public:
  explicit PotentialSolver(Model& model);

  /// Finds the potential of the old level's field.
  void start_from_field();

  [[nodiscard]] UnknownGroups unknown_groups() const override;

  /// Call once the model's step is set.
  /// `field` is the size of the old level's.
  void begin_step(double field);

  void refresh() override;
  Update relax(double reduction) override;
  [[nodiscard]] const std::vector<double>& weights() const override { return weights_; }

 private:
  std::array<double, 2> correct_gauge(double reduction);

  Model* model_;
  Helmholtz poisson_;
  VectorDiffusion diffusion_;
  bool stiff_ = false;
  double unit_ = 1;
  std::vector<double> weights_;
};

}  // namespace sotto
