#pragma once

// Differences and means along one axis. `f` is a field or any function of an Index, so they
// compose. A "down" operator takes values at centres to the boundary below (cell to face, face to
// edge); an "up" operator takes values on boundaries to the centre between them.
//
// This file alone knows the order. At the second, an operator takes the nearest pair of points. At
// the fourth it takes 9/8 of that, less 1/8 of the same with the next pair, which keeps every
// identity: differences and means still commute, and are their own adjoints up to a sign.

#include "mesh/index.hpp"
#include "operators/zero.hpp"

namespace sotto {

/// `value`, or Zero if the axis has one cell. The compiler then discards the unused value.
template <int N, class At, class T>
SOTTO_INLINE auto if_resolved(Axis<N> /*axis*/, At /*at*/, [[maybe_unused]] T value) {
  if constexpr (N < At::dimensions) {
    return value;
  } else {
    return Zero{};
  }
}

/// A CPU vectorises only what is unrolled, but operators that are nested three deep then take eight
/// times as long to compile. So that is for its hot kernels, and not for grids of one dimension.
#ifdef SOTTO_UNROLL_STENCILS
inline constexpr bool unrolls_stencils = true;
#else
inline constexpr bool unrolls_stencils = false;
#endif

/// The sum of `term(pair)` for the near pair, 0, and at a wide point along a resolved axis for the
/// far one too, 1.
template <int N, class At, class Term>
SOTTO_INLINE auto over_pairs(Axis<N> /*axis*/, At /*at*/, const Term& term) {
  if constexpr (!At::wide || N >= At::dimensions) {
    return term(0);
  } else if constexpr (unrolls_stencils && At::dimensions > 1) {
    return term(0) + term(1);
  } else {
    auto sum = decltype(term(0)){};
    SOTTO_ROLLED_LOOP
    for (int pair = 0; pair < 2; ++pair) sum = sum + term(pair);
    return sum;
  }
}

/// Beside a wall the stencil stays narrow, and the far pair counts for nothing.
template <int N, class At, class T>
SOTTO_INLINE auto in_difference(Axis<N> /*axis*/, At at, [[maybe_unused]] int pair, T jump) {
  if constexpr (At::wide) {
    const double far = at.layout->far[N];
    return (pair == 0 ? 1 + far / 8 : far * (-1.0 / 24)) * jump;
  } else {
    return jump;
  }
}

template <int N, class At, class T>
SOTTO_INLINE auto in_mean(Axis<N> /*axis*/, At at, int pair, T sum) {
  const double far = At::wide ? at.layout->far[N] : 0;
  return (pair == 0 ? 0.5 + far / 16 : -far / 16) * sum;
}

template <int N, class F, class At>
SOTTO_INLINE auto difference_down(Axis<N> I, const F& f, At at) {
  return over_pairs(I, at, [&](int pair) {
    return in_difference(I, at, pair, f(up(I, at, pair)) - f(down(I, at, pair + 1)));
  });
}

template <int N, class F, class At>
SOTTO_INLINE auto derivative_down(Axis<N> I, const F& f, At at) {
  if constexpr (N < At::dimensions) {
    return difference_down(I, f, at) * at.metric(Metric::inverse_spacing, I);
  } else {
    return Zero{};
  }
}

template <int N, class F, class At>
SOTTO_INLINE auto derivative_up(Axis<N> I, const F& f, At at) {
  if constexpr (N < At::dimensions) {
    return difference_down(I, f, up(I, at)) * at.metric(Metric::inverse_width, I);
  } else {
    return Zero{};
  }
}

/// Plain means, never weighted by distance: the conservation identities rest on that.
template <int N, class F, class At>
SOTTO_INLINE auto mean_down(Axis<N> I, const F& f, At at) {
  if constexpr (N < At::dimensions) {
    return over_pairs(I, at, [&](int pair) {
      return in_mean(I, at, pair, f(down(I, at, pair + 1)) + f(up(I, at, pair)));
    });
  } else {
    return 1.0 * f(at);
  }
}

template <int N, class F, class At>
SOTTO_INLINE auto mean_up(Axis<N> I, const F& f, At at) {
  return mean_down(I, f, up(I, at));
}

/// The four points around the boundary below `middle`, with the weights that `at` has in `shares`.
template <int N, class F, class At>
SOTTO_INLINE auto share_out(Axis<N> I, Metric shares, const F& f, At at, At middle) {
  return over_pairs(I, at, [&](int pair) {
    return at.metric(shares + (1 - pair), I) * f(down(I, middle, pair + 1)) +
           at.metric(shares + (2 + pair), I) * f(up(I, middle, pair));
  });
}

/// <V f> / <V>: the mean that keeps the volume integral of f.
template <int N, class F, class At>
SOTTO_INLINE auto volume_mean_down(Axis<N> I, const F& f, At at) {
  if constexpr (N >= At::dimensions) {
    return 1.0 * f(at);
  } else if constexpr (At::wide) {
    return share_out(I, Metric::shares_of_cells, f, at, at);
  } else {
    const auto below = f(down(I, at));
    return below + at.metric(Metric::upper_share, I) * (f(at) - below);
  }
}

template <int N, class F, class At>
SOTTO_INLINE auto volume_mean_up(Axis<N> I, const F& f, At at) {
  if constexpr (N >= At::dimensions) {
    return 1.0 * f(at);
  } else if constexpr (At::wide) {
    return share_out(I, Metric::shares_of_faces, f, at, up(I, at));
  } else {
    const auto weighted = [&](auto point) { return point.metric(Metric::spacing, I) * f(point); };
    return mean_up(I, weighted, at) * at.metric(Metric::inverse_width, I);
  }
}

/// The difference around `at` of `flux` times the mean of `f`, where `above` is the flux's nearest
/// point above. Each pair takes the mean of its own reach, so that f^2 is conserved too (Morinishi
/// et al. 1998).
template <int N, class Flux, class F, class At>
SOTTO_INLINE auto carried_difference(Axis<N> I, const Flux& flux, const F& f, At at, At above) {
  if constexpr (N < At::dimensions) {
    const double here = f(at);
    return 0.5 * over_pairs(I, at, [&](int pair) {
             return in_difference(
                 I, at, pair,
                 flux(up(I, above, pair)) * (here + f(up(I, at, 2 * pair + 1))) -
                     flux(down(I, above, pair + 1)) * (f(down(I, at, 2 * pair + 1)) + here));
           });
  } else {
    return Zero{};
  }
}

template <int N, class Flux, class F, class At>
SOTTO_INLINE auto carried_down(Axis<N> I, const Flux& flux, const F& f, At at) {
  return carried_difference(I, flux, f, at, at) * at.metric(Metric::inverse_spacing, I);
}

template <int N, class Flux, class F, class At>
SOTTO_INLINE auto carried_up(Axis<N> I, const Flux& flux, const F& f, At at) {
  return carried_difference(I, flux, f, at, up(I, at)) * at.metric(Metric::inverse_width, I);
}

/// Shares a density on the edges along I among the cells around them.
template <int N, class F, class At>
SOTTO_INLINE auto edges_to_cell(Axis<N> I, const F& f, At at) {
  const auto J = next(I);
  const auto on_face = [&](auto face) { return volume_mean_up(J, f, face); };
  return volume_mean_up(next(J), on_face, at);
}

/// The plain mean of the four cells around an edge along I.
template <int N, class F, class At>
SOTTO_INLINE auto cells_to_edge(Axis<N> I, const F& f, At at) {
  const auto J = next(I);
  return mean_down(
      next(J), [&](auto face) { return mean_down(J, f, face); }, at);
}

/// Weights for integrals over `mesh.owned(at_corners)`, which count every point once.
template <class At>
SOTTO_INLINE double cell_volume(At at) {
  return at.metric(Metric::owned_width, 0) *
         (at.metric(Metric::owned_width, 1) * at.metric(Metric::owned_width, 2));
}

template <int N, class At>
SOTTO_INLINE double face_area(Axis<N> I, At at) {
  return at.metric(Metric::owned_width, next(I)) * at.metric(Metric::owned_width, next(next(I)));
}

template <int N, class At>
SOTTO_INLINE double face_volume(Axis<N> I, At at) {
  return at.metric(Metric::owned_spacing, I) * face_area(I, at);
}

template <int N, class At>
SOTTO_INLINE double edge_volume(Axis<N> I, At at) {
  return at.metric(Metric::owned_width, I) * at.metric(Metric::owned_spacing, next(I)) *
         at.metric(Metric::owned_spacing, next(next(I)));
}

}  // namespace sotto
