#pragma once

// What three slopes in a row say of a field's smoothness.

#include "mesh/field.hpp"
#include "operators/stencil.hpp"

namespace sotto {

/// One on a face, and zero on a wall.
template <int N, int D>
SOTTO_INLINE double open_face(Axis<N> I, Index<D> at) {
  return at.metric(Metric::owned_spacing, I) < at.metric(Metric::spacing, I) ? 0 : 1;
}

SOTTO_INLINE double minmod(double a, double b, double c) {
  return larger(0.0, smaller(a, smaller(b, c))) + smaller(0.0, larger(a, larger(b, c)));
}

/// A slope and its two neighbours.
struct Slopes {
  double before, here, after;
};

/// Zero where the grid resolves a field, at its extrema too, and one where it does not.
struct Gate {
  /// The roughness of a wave with twelve cells to its length. It is wide open at twice as much.
  static constexpr double resolved = 0.067;

  double typical_slope;  ///< slopes that are slight beside this say nothing

  SOTTO_INLINE double operator()(const Slopes& s) const {
    // For a wave, this is at most sin^2(k h / 2).
    const double roughness = math::fabs(s.before - 2 * s.here + s.after) /
                             (math::fabs(s.before) + 2 * math::fabs(s.here) + math::fabs(s.after) +
                              4 * typical_slope + 1e-300);
    return larger(0.0, smaller(roughness * (1 / resolved) - 1, 1.0));
  }
};

/// From 1 for a value taken wholly from upstream, through 0 for the mean. This is Koren's limiter,
/// third order where all is smooth. It also looks downstream, since the front moves within the
/// step.
SOTTO_INLINE double upwind_share(double upstream, double here, double downstream) {
  const double smooth = here + (upstream - here) / 3;
  const double limited = minmod(minmod(2 * upstream, smooth, 2 * here), smooth, 4 * downstream);
  return 1 - limited * here / (here * here + 1e-300);
}

/// What limited slopes leave of a jump: of order h^2 where it is smooth, and 1 at a step.
SOTTO_INLINE double step_share(const Slopes& s) {
  const auto limited = [&](double other) {
    return minmod(2 * other, 2 * s.here, 0.5 * (other + s.here));
  };
  const double left = s.here - 0.5 * (limited(s.before) + limited(s.after));
  // Only the steeper half of a ripple is flattened: diffusing all of it would damp none. A level
  // stretch beside a jump counts as rough, since the jump may enter it within the step.
  const double least = square(1e-12 * (math::fabs(s.before) + math::fabs(s.after)));
  const double share = (left * s.here + least) / (s.here * s.here + least + 1e-300);
  return larger(0.0, smaller(share, 1.0));
}

// A sensor reaches two cells, and there is one layer of ghosts. So the change of slope, its bend,
// is stored and passed on first. Through a wall the slope goes on unchanged: a mirror image would
// look like an extremum.

/// For a value at the centres along I, whose slopes lie between them.
template <int N, int D>
SOTTO_INLINE double bend_at_centre(Axis<N> I, const Field& x, Index<D> at) {
  return open_face(I, at) * open_face(I, up(I, at)) *
         (derivative_down(I, x, up(I, at)) - derivative_down(I, x, at));
}

template <int N, int D>
SOTTO_INLINE Slopes slopes_between(Axis<N> I, const Field& x, const Field& bend, Index<D> at) {
  const double here = derivative_down(I, x, at);
  return {here - bend(down(I, at)), here, here + bend(at)};
}

}  // namespace sotto
