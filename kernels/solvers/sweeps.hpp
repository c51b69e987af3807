#pragma once

// What relaxation computes at one point. Fine levels launch each of these, and the coarsest levels
// run them all in one kernel.

#include "mesh/loop.hpp"
#include "solvers/level.hpp"

namespace sotto {

/// Where absorption brings Jacobi's radius below this, sweeps alone solve a level.
inline constexpr float easy_radius = 0.72F;

/// Its largest value bounds the spectral radius of the Jacobi iteration.
struct CoupledShare {
  Stencil stencil;

  template <int D>
  SOTTO_INLINE float operator()(Index<D> at) const {
    return 1 - stencil.absorption(at) / stencil.diagonal(at);
  }
};

/// The weight of one of four sweeps that together damp best what the next level cannot see, or, on
/// the last level, everything.
SOTTO_INLINE float chebyshev_weight(int sweep, double radius, int dimensions, bool last) {
  const double low = larger(1 - radius, last ? 0.25 : 1.0 / dimensions);
  const double high = 1 + radius;
  const double root = (sweep < 2 ? 0.92387953 : -0.38268343) * (sweep % 2 == 0 ? 1 : -1);
  return 2 / (high + low + (high - low) * root);
}

struct SweepFromZero {
  Stencil stencil;
  FloatField source;
  float weight;

  template <int D>
  SOTTO_INLINE float operator()(Index<D> at) const {
    return weight * source(at) / stencil.diagonal(at);
  }
};

struct Sweep {
  Stencil stencil;
  FloatField source, x;
  float weight;

  template <int D>
  SOTTO_INLINE float operator()(Index<D> at) const {
    return x(at) + weight * (source(at) - stencil.apply(x, at)) / stencil.diagonal(at);
  }
};

struct Residual {
  Stencil stencil;
  FloatField source, x;

  template <int D>
  SOTTO_INLINE float operator()(Index<D> at) const {
    return source(at) - stencil.apply(x, at);
  }
};

/// The body of a loop that writes `value(at)` to a field.
template <class Value>
struct Store {
  FloatField field;
  Value value;

  template <int D>
  SOTTO_INLINE void operator()(Index<D> at) const {
    field(at) = value(at);
  }
};

/// The same, and to the ghosts that are the point's periodic images.
template <class Value>
struct StoreWithImages {
  FloatField field;
  Value value;
  Periods periods;

  template <int D>
  SOTTO_INLINE void operator()(Index<D> at) const {
    const float found = value(at);
    const int(&n)[3] = periods.along;
    const auto first = [&](int axis) { return at.along(axis) == n[axis] - 1 ? -1 : 0; };
    const auto last = [&](int axis) { return at.along(axis) == 0 && n[axis] > 0 ? 1 : 0; };
    for (int z = first(2); z <= last(2); ++z) {
      for (int y = first(1); y <= last(1); ++y) {
        for (int x = first(0); x <= last(0); ++x)
          field(at.moved(0, x * n[0]).moved(1, y * n[1]).moved(2, z * n[2])) = found;
      }
    }
  }
};

/// Writes `value(at)` to a field of the level, and fills its ghosts but those behind walls.
template <class Value>
void store_and_fill(const char* label, const Level& level, const FloatField& field,
                    const Value& value) {
  if constexpr (launches_are_dear) {
    for_each_near(label, level.box, StoreWithImages<Value>{field, value, level.periods});
    level.halo->fill_from_ranks(field);
  } else {
    for_each_near(label, level.box, Store<Value>{field, value});
    level.halo->fill(field);
  }
}

/// `finest` on that level, whose kernels a profile should show apart.
inline const char* level_label(const Level& level, const char* finest) {
  return level.depth == 0 ? finest : "multigrid: coarser levels";
}

}  // namespace sotto
