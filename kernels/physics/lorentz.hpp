#pragma once

// The Lorentz force on the faces across I, without its factor 1 / Al^2.

#include "operators/calculus.hpp"
#include "physics/fields.hpp"

namespace sotto {

/// `j(axis, edge)` x b, formed on the edges where Ohm's law forms u x b. Its work is then exactly
/// what that takes, on any grid.
template <int N, class Current, class At>
SOTTO_INLINE double cross_on_face(Axis<N> I, const Current& j, const Vector& b, At at) {
  const auto product = [&](auto J, auto K) {
    const auto on_edge = [&](auto edge) { return j(J, edge) * mean_down(I, b[K], edge); };
    return volume_mean_up(K, on_edge, at);
  };
  return product(next(I), next(next(I))) - product(next(next(I)), next(I));
}

template <int N, class At>
SOTTO_INLINE double lorentz_force(Axis<N> I, const Vector& b, At at) {
  return cross_on_face(
      I, [&](auto J, auto edge) { return curl_on_edge(J, b, edge); }, b, at);
}

/// The divergence of the Maxwell stress. On a stretched grid it keeps momentum and loses energy.
template <int N, class At>
SOTTO_INLINE double conservative_lorentz_force(Axis<N> I, const Vector& b, At at) {
  const auto in_cell = [&](auto cell) {
    const auto mean_square = [&](auto J) {
      return mean_up(
          J, [&](auto face) { return square(b[J](face)); }, cell);
    };
    return square(mean_up(I, b[I], cell)) - sum_over_axes(mean_square) / 2;
  };
  const auto across = [&](auto J) {
    const auto on_edge = [&](auto edge) {
      return volume_mean_down(I, b[J], edge) * mean_down(J, b[I], edge);
    };
    return derivative_up(J, on_edge, at);
  };
  return derivative_down(I, in_cell, at) + across(next(I)) + across(next(next(I)));
}

/// The field of the vector potential, on the edges along I.
template <int N, class At>
SOTTO_INLINE double potential_field(Axis<N> I, const Potential& potential, At at) {
  return potential.uniform_field[I] + curl_on_edge(I, potential.mid, at);
}

/// Its current, on the faces across I.
template <int N, class At>
SOTTO_INLINE double potential_current(Axis<N> I, const Potential& potential, At at) {
  return curl_of(
      I, [&](auto J, auto edge) { return potential_field(J, potential, edge); }, at);
}

/// j x B from the vector potential. It keeps neither momentum nor energy.
template <int N, class At>
SOTTO_INLINE double potential_lorentz_force(Axis<N> I, const Potential& potential, At at) {
  const auto product = [&](auto J, auto K) {
    const auto current = [&](auto cell) { return mean_up(J, potential.current[J], cell); };
    const auto field = [&](auto edge) { return potential_field(K, potential, edge); };
    return volume_mean_down(I, current, at) * mean_up(J, field, at);
  };
  return product(next(I), next(next(I))) - product(next(next(I)), next(I));
}

/// What the field pushes the gas with.
struct Magnetism {
  MagneticField field;
  Potential potential;  ///< only for the force that is made from it
  Vector current;       ///< on edges; only in the inductionless model

  /// Whichever form is asked for. The choice keeps a loop from vectorising.
  template <int N, class At>
  SOTTO_INLINE double force(Axis<N> I, LorentzForm form, At at) const {
    switch (form) {
      case LorentzForm::conservative:
        return conservative_lorentz_force(I, field.mid, at);
      case LorentzForm::vector_potential:
        return potential_lorentz_force(I, potential, at);
      default:
        return lorentz_force(I, field.mid, at);
    }
  }
};

}  // namespace sotto
