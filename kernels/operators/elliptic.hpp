#pragma once

#include "mesh/field.hpp"
#include "operators/stencil.hpp"

namespace sotto {

/// The equation `absorption x - div(diffusivity grad x) = source`. Physics fills it in, and a
/// Helmholtz solves it. `diffusivity[d]` sits halfway to the point below along d.
///
/// Preparing the solver integrates the coefficients over control volumes, in place and in units of
/// the mean volume. For an equation in cells, the functions below undo that.
struct Elliptic {
  FloatField absorption;
  FloatVector diffusivity;
  FloatField source;
  FloatField solution;
  double mean_volume = 1;

  /// diffusivity grad x
  template <int N, class At>
  SOTTO_INLINE auto flux(Axis<N> I, At at) const {
    const double per_area = mean_volume * at.metric(Metric::inverse_width, next(I)) *
                            at.metric(Metric::inverse_width, next(next(I)));
    return if_resolved(I, at, per_area * (diffusivity[I](at) * difference_down(I, solution, at)));
  }

  template <class At>
  SOTTO_INLINE double absorption_per_volume(At at) const {
    return absorption(at) * at.metric(Metric::inverse_width, 0) *
           (mean_volume * at.metric(Metric::inverse_width, 1) *
            at.metric(Metric::inverse_width, 2));
  }
};

}  // namespace sotto
