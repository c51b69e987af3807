#pragma once

// From one level to the next: what each transfer computes at a point, and its launches.

#include "solvers/sweeps.hpp"

namespace sotto {

/// Gathered loads do not vectorise. So on a CPU, a first pass of each transfer keeps them apart
/// from the rest of the work, and leaves its result in the fine spare.
inline constexpr bool two_pass_transfers = !launches_are_dear;

/// The fine nodes that make up each coarse one.
struct Children {
  Layout fine;
  Span<int> first[3];

  /// Calls `f(offset)` for the one or two children along an axis, and adds the results.
  template <int N, int D, class F>
  SOTTO_INLINE float sum_along(Axis<N> I, Index<D> parent, std::ptrdiff_t base, const F& f) const {
    if constexpr (N < D) {
      const int low = first[I](parent.along(I));
      const int high = first[I](parent.along(I) + 1) - 1;
      return f(base + low * fine.stride(I)) + (high - low) * f(base + high * fine.stride(I));
    } else {
      return f(base);
    }
  }

  /// The sum over the children's low faces across I.
  template <int N, int D>
  SOTTO_INLINE float sum_across(Axis<N> I, const FloatField& f, Index<D> parent) const {
    const std::ptrdiff_t base = fine.origin + first[I](parent.along(I)) * fine.stride(I);
    return sum_along(next(I), parent, base, [&](auto row) {
      return sum_along(next(next(I)), parent, row, [&](auto child) { return f.values(child); });
    });
  }

  /// `f` takes a child's offset.
  template <int D, class F>
  SOTTO_INLINE float sum(const F& f, Index<D> parent) const {
    return sum_along(Z{}, parent, fine.origin, [&](auto plane) {
      return sum_along(Y{}, parent, plane,
                       [&](auto row) { return sum_along(X{}, parent, row, f); });
    });
  }
};

SOTTO_INLINE Children children(const LevelFields& fine, const LevelFields& coarse) {
  const Transfer(&along)[3] = coarse.transfer;
  return {fine.box.layout, {along[0].first_child, along[1].first_child, along[2].first_child}};
}

/// Derives the coarse operator from the fine one.
struct CoarsenStencil {
  Children below;
  Stencil from, to;
  Span<float> scale[3];

  template <int D>
  SOTTO_INLINE void operator()(Index<D> at) const {
    to.absorption(at) = below.sum(from.absorption.values, at);
    for_axes([&](auto I) {
      if (I >= D) return;
      to.conductance[I](at) =
          scale[int{I}](at.along(I)) * below.sum_across(I, from.conductance[I], at);
    });
  }
};

SOTTO_INLINE CoarsenStencil coarsening(const LevelFields& fine, const LevelFields& coarse) {
  const Transfer(&along)[3] = coarse.transfer;
  return {children(fine, coarse),
          fine.stencil,
          coarse.stencil,
          {along[0].scale, along[1].scale, along[2].scale}};
}

/// This rank's parents, and the faces that close the level above them.
SOTTO_INLINE Box coarsened_box(const LevelFields& coarse) {
  Box box = coarse.parents;
  for (int axis = 0; axis < box.layout.dimensions; ++axis) {
    if (box.end[axis] == coarse.box.end[axis]) ++box.end[axis];
  }
  return box;
}

/// Sums the fine residual over each coarse node's children.
struct Restriction {
  Children below;
  Store<Residual> first_pass;
  FloatField source;

  template <int D>
  SOTTO_INLINE void operator()(Index<D> at) const {
    const auto residual = [&](std::ptrdiff_t child) {
      const Index<D> point{&below.fine, 0, 0, 0, child};  // a stencil goes by offsets alone
      return two_pass_transfers ? first_pass.field(point) : first_pass.value(point);
    };
    source(at) = below.sum(residual, at);
  }
};

SOTTO_INLINE Restriction restriction(const LevelFields& fine, const LevelFields& coarse) {
  return {children(fine, coarse),
          {fine.spare, {fine.stencil, fine.source, fine.solution}},
          coarse.source};
}

/// The fine solution plus the coarse one, interpolated linearly: first along x, while there are few
/// rows.
struct Prolongation {
  SOTTO_INLINE static float blend(float below, float above, float upper_share) {
    return below + upper_share * (above - below);
  }

  struct Rows {
    Transfer x;
    Layout coarse;
    FloatField correction;
    int first_j, first_k;

    template <int D>
    SOTTO_INLINE float operator()(Index<D> at) const {
      const float* row = &correction.values(coarse.offset(0, at.j + first_j, at.k + first_k));
      const int below = x.parent_below(at.i);
      return blend(row[below], row[below + 1], x.upper_share(at.i));
    }
  };

  Store<Rows> first_pass;
  Transfer y, z;
  FloatField solution;

  SOTTO_INLINE static Box rows_box(Box fine, const Box& parents) {
    for (int axis = 1; axis < fine.layout.dimensions; ++axis) {
      fine.begin[axis] = -1;
      fine.end[axis] = parents.extent(axis) + 1;
    }
    return fine;
  }

  template <int D>
  SOTTO_INLINE float operator()(Index<D> at) const {
    const Rows& rows = first_pass.value;
    const auto along_x = [&](Index<D> row) {
      return two_pass_transfers ? first_pass.field(row) : rows(row);
    };
    auto below = at;
    if (D > 1) below = below.moved(1, y.parent_below(at.j) - rows.first_j - at.j);
    if (D > 2) below = below.moved(2, z.parent_below(at.k) - rows.first_k - at.k);
    const auto plane = [&](Index<D> row) {
      return D > 1 ? blend(along_x(row), along_x(up(Y{}, row)), y.upper_share(at.j)) : along_x(row);
    };
    return solution(at) +
           (D > 2 ? blend(plane(below), plane(up(Z{}, below)), z.upper_share(at.k)) : plane(below));
  }
};

SOTTO_INLINE Prolongation prolongation(const LevelFields& coarse, const LevelFields& fine) {
  return {{fine.spare,
           {coarse.transfer[0], coarse.box.layout, coarse.solution, coarse.parents.begin[1],
            coarse.parents.begin[2]}},
          coarse.transfer[1],
          coarse.transfer[2],
          fine.solution};
}

void coarsen_stencil(const Level& fine, const Level& coarse);

/// Makes the coarse source from the fine residual. Uses up the fine spare.
void restrict_residual(const Level& fine, const Level& coarse);

/// Corrects the fine solution, and fills its ghosts. Uses up the fine spare.
void prolong_and_add(const Level& coarse, const Level& fine);

}  // namespace sotto
