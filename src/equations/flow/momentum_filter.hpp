#pragma once

#include <optional>

#include "diagnostics/speeds.hpp"
#include "equations/diffusion.hpp"
#include "physics/momentum.hpp"
#include "setup/model.hpp"

namespace sotto {

/// Makes the velocity update implicit in whatever is stiff: viscosity, and for steps far past the
/// Alfven limit the field's response.
///
/// Eliminating the field from a linearised step leaves a resistance v_A^2 k_par^2 / (1/lead +
/// k^2/Rm) to each mode of velocity. That is about the smaller of a tension and a drag, so the sum
/// of the updates that each would allow is about the right one.
class MomentumFilter {
 public:
  explicit MomentumFilter(Model& model);

  /// `viscosity` is the largest kinematic one.
  void prepare(const Resistances& resistances, const Speeds& speeds, double viscosity);
  [[nodiscard]] bool active() const { return active_; }

  void apply(const Vector& change, double reduction);

 private:
  const Model* model_;
  std::optional<VectorDiffusion> main_, drag_;
  Resistances resistances_;
  Vector dragged_;
  bool long_steps_;
  bool active_ = false;
  bool drags_ = false;
};

}  // namespace sotto
