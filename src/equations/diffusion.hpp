#pragma once

#include <vector>

#include "solvers/helmholtz.hpp"

namespace sotto {

/// How much one explicit relaxation amplifies an error on the finest scale.
double stiffness(const Mesh& mesh, double lead, double diffusivity);

/// Above this stiffness, solving for the update costs less than the iterations it saves.
inline constexpr double stiff_above = 0.4;

/// The same for a decay, by its rate times the step's lead.
inline constexpr double stiff_decay_above = 0.1;
/// After a relative update of this size, the stiffness of a formula is found again.
inline constexpr double large_update = 0.02;

/// Whether a midpoint step would all but reverse the finest mode of a diffusion.
bool can_ring(const Mesh& mesh, double dt, double diffusivity);

/// Makes the update of a vector implicit in a diffusion, component by component.
class VectorDiffusion {
 public:
  /// `place` is on_faces or on_edges. A `uniform` diffusion is the same everywhere.
  VectorDiffusion(const SolverContext& context, Staggering (*place)(int), const VectorRules& walls,
                  AxisSet axes, bool uniform = false);

  /// `set_equation(axis, equation)` writes the coefficients.
  template <class SetEquation>
  void prepare(const SetEquation& set_equation) {
    for (int axis = axes_.begin; axis < axes_.begin + count(); ++axis) {
      set_equation(axis, (*this)[axis].equation());
      (*this)[axis].prepare(false);
    }
  }

  void filter(const Vector& update, double reduction);

  Helmholtz& operator[](int axis) { return solvers_[(axis - axes_.begin) % count()]; }

 private:
  [[nodiscard]] int count() const { return static_cast<int>(solvers_.size()); }

  AxisSet axes_;
  std::vector<Helmholtz> solvers_;
};

}  // namespace sotto
