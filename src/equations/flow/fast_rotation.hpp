#pragma once

#include <functional>

#include "equations/forces/coriolis.hpp"
#include "physics/pressure.hpp"
#include "setup/model.hpp"

namespace sotto {

/// Makes the update of velocity implicit in the Coriolis force, where the step is too long for that
/// to lag. On this grid the force has no local inverse, and the pressure bears most of it. But it
/// is skew, so the recurrence of Concus, Golub and Widlund solves for it with projections alone.
class FastRotation {
 public:
  explicit FastRotation(Model& model);
  /// A layered correction has another equation than the plain one, so this then keeps its own.
  void build_projection();
  void prepare_projection(const Gas& gas, const Vector& resistance, PressureCorrection plain);

  [[nodiscard]] bool active() const { return model_->now.step.lead() * frequency() >= 0.25; }
  /// Of the fastest inertial wave.
  [[nodiscard]] double frequency() const { return force_.frequency(); }
  /// Adds to the explicit update the force that the implicit one will meet. `filter` makes an
  /// update implicit in all else but the pressure, to a reduction. Returns the one that the rest of
  /// the iteration needs, in the place of `reduction`.
  double anticipate(const Vector& change, double damping, bool in_layers, double reduction,
                    const std::function<void(const Vector&, double)>& filter);

 private:
  Model* model_;
  Coriolis force_;
  std::optional<Helmholtz> projection_;
  Vector residual_, last_residual_, turned_, stride_;
};

}  // namespace sotto
