#pragma once

// Adaptive dissipation: diffusion whose coefficients are large only where the grid does not resolve
// the old level. They are fixed within a step, and vanish on walls. See docs/method.md.

#include "operators/calculus.hpp"
#include "physics/fields.hpp"

namespace sotto {

struct Dissipation {
  /// On faces, for a flow up the axis and one down it: how far the density is taken from upstream.
  FloatVector upwinding[2];
  /// On faces: the velocity that a unit of pressure gradient adds, where it holds nothing up.
  FloatVector seepage;
  /// A dynamic one for each component and direction: in cells if they are the same, else on edges.
  FloatVector viscosity[3];
  FloatVector resistivity;  ///< on edges
  /// Without all that, the density has a jump at which a plain mean could empty a cell.
  bool guarded = false;

  [[nodiscard]] bool exists() const { return seepage.exists(); }
  /// Some mass moves that the velocity does not carry.
  [[nodiscard]] bool mixes() const { return exists() || guarded; }

  /// On the faces across I.
  template <int N, int D>
  SOTTO_INLINE double force(Axis<N> I, const Vector& u, Index<D> at) const {
    const auto in_cell = [&](auto cell) {
      return viscosity[N][I](cell) * derivative_up(I, u[I], cell);
    };
    const auto across = [&](auto J) {
      const auto on_edge = [&](auto edge) {
        return viscosity[N][J](edge) * derivative_down(J, u[I], edge);
      };
      return derivative_up(J, on_edge, at);
    };
    return derivative_down(I, in_cell, at) + across(next(I)) + across(next(next(I)));
  }

  /// What that force takes from the motion along I in cells,
  template <int N, int D>
  SOTTO_INLINE auto normal_heating(Axis<N> I, const Vector& u, Index<D> at) const {
    return viscosity[N][I](at) * square(derivative_up(I, u[I], at));
  }
  /// and from the other two components on the edges along I.
  template <int N, int D>
  SOTTO_INLINE auto shear_heating(Axis<N> I, const Vector& u, Index<D> at) const {
    const auto part = [&](auto J, auto K) {
      return viscosity[int{J}][K](at) * square(derivative_down(K, u[J], at));
    };
    return part(next(I), next(next(I))) + part(next(next(I)), next(I));
  }
};

/// What the dissipation acts on, at the middle of the step.
struct Dissipated {
  Transport transport;
  Vector field;
  Vector gravity;  ///< exists only if the case has any
};

/// Adds all that it takes to `heat`, in the units of rho T. Uses up `edge_heat`.
void add_numerical_heat(const Mesh& mesh, const Conditions& now, const Dissipation& dissipation,
                        const Dissipated& what, const Vector& edge_heat, const Field& heat);

/// The volume means of that heat, by where it comes from.
struct NumericalHeating {
  double viscous = 0, joule = 0;
  double sinking = 0;  ///< the work of gravity on the mass that is mixed; negative if that rises

  [[nodiscard]] double total() const { return viscous + joule + sinking; }
};

NumericalHeating measure_numerical_heating(const Mesh& mesh, const Conditions& now,
                                           const Dissipation& dissipation, const Dissipated& what);

}  // namespace sotto
