#include "solvers/transfer.hpp"

#include "mesh/loop.hpp"

namespace sotto {
namespace {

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

  template <int D>
  SOTTO_INLINE float sum(const FloatField& f, Index<D> parent) const {
    return sum_along(Z{}, parent, fine.origin, [&](auto plane) {
      return sum_along(Y{}, parent, plane, [&](auto row) {
        return sum_along(X{}, parent, row, [&](auto child) { return f.values(child); });
      });
    });
  }
};

Children children(const Level& fine, const Level& coarse) {
  const auto& [x, y, z] = coarse.transfer;
  return {fine.box.layout, {x.first_child, y.first_child, z.first_child}};
}

/// Each rank has written its own part of a field and zeros elsewhere; now all get the whole.
void gather(const Team& team, const FloatField& field) {
  if (Kokkos::SpaceAccessibility<Device, Kokkos::HostSpace>::accessible || Team::reaches_device()) {
    Device().fence();
    team.sum(field.values.data(), field.values.size());
  } else {
    std::vector<float> staged = download(field.values);
    team.sum(staged.data(), staged.size());
    upload(staged, field.values);
  }
}

SOTTO_INLINE float blend(float below, float above, float upper_share) {
  return below + upper_share * (above - below);
}

}  // namespace

void coarsen_stencil(const Level& fine, const Level& coarse) {
  const Stencil from = fine.stencil;
  const Stencil to = coarse.stencil;
  const Children below = children(fine, coarse);
  const Kokkos::Array<Span<float>, 3> scale{
      {coarse.transfer[0].scale, coarse.transfer[1].scale, coarse.transfer[2].scale}};
  const int dimensions = coarse.box.layout.dimensions;
  Box box = coarse.parents;
  for (int axis = 0; axis < dimensions; ++axis) {
    if (box.end[axis] == coarse.box.end[axis]) ++box.end[axis];
    if (coarse.gathered) clear(to.conductance[axis]);
  }
  if (coarse.gathered) clear(to.absorption);

  for_each(
      "multigrid: coarsen", box,
      SOTTO_LAMBDA(auto at) { to.absorption(at) = below.sum(from.absorption, at); },
      components(SOTTO_LAMBDA(auto I, auto at) {
        if (I >= at.dimensions) return;
        to.conductance[I](at) =
            scale[int{I}](at.along(I)) * below.sum_across(I, from.conductance[I], at);
      }));

  if (!coarse.gathered) return;
  gather(*fine.box.team, to.absorption);
  for (int axis = 0; axis < dimensions; ++axis) gather(*fine.box.team, to.conductance[axis]);
}

void restrict_residual(const Level& fine, const FloatField& residual, const Level& coarse) {
  const Children below = children(fine, coarse);
  const FloatField source = coarse.source;
  if (coarse.gathered) clear(source);
  for_each(
      "multigrid: restrict", coarse.parents,
      SOTTO_LAMBDA(auto at) { source(at) = below.sum(residual, at); });
  if (coarse.gathered) gather(*fine.box.team, source);
}

void prolong_and_add(const Level& coarse, const Level& fine) {
  const Transfer x = coarse.transfer[0];
  const Transfer y = coarse.transfer[1];
  const Transfer z = coarse.transfer[2];
  const Layout coarse_layout = coarse.box.layout;
  const FloatField correction = coarse.solution;
  const FloatField rows = fine.spare;
  const FloatField solution = fine.solution;
  const int first_j = coarse.parents.begin[1];
  const int first_k = coarse.parents.begin[2];

  // Only x needs gathered loads, so do it first, while there are few rows.
  Box coarse_rows = fine.box;
  for (int axis = 1; axis < coarse_layout.dimensions; ++axis) {
    coarse_rows.begin[axis] = -1;
    coarse_rows.end[axis] = coarse.parents.extent(axis) + 1;
  }
  for_each_point(
      "multigrid: prolong rows", coarse_rows, SOTTO_LAMBDA(auto at) {
        const float* row =
            &correction.values(coarse_layout.offset(0, at.j + first_j, at.k + first_k));
        const int below = x.parent_below(at.i);
        rows(at) = blend(row[below], row[below + 1], x.upper_share(at.i));
      });

  for_each(
      "multigrid: prolong", fine.box, SOTTO_LAMBDA(auto at) {
        auto below = at;
        if (at.dimensions > 1) below = below.moved(1, y.parent_below(at.j) - first_j - at.j);
        if (at.dimensions > 2) below = below.moved(2, z.parent_below(at.k) - first_k - at.k);
        const auto plane = [&](auto row) {
          return at.dimensions > 1 ? blend(rows(row), rows(up(Y{}, row)), y.upper_share(at.j))
                                   : rows(row);
        };
        solution(at) += at.dimensions > 2
                            ? blend(plane(below), plane(up(Z{}, below)), z.upper_share(at.k))
                            : plane(below);
      });
}

}  // namespace sotto
