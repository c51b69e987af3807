#include "solvers/transfer.hpp"

namespace sotto {
namespace {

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

}  // namespace

void coarsen_stencil(const Level& fine, const Level& coarse) {
  const Stencil& to = coarse.stencil;
  const int dimensions = coarse.box.layout.dimensions;
  if (coarse.gathered) {
    clear(to.absorption);
    for (int axis = 0; axis < dimensions; ++axis) clear(to.conductance[axis]);
  }
  for_each("multigrid: coarsen", coarsened_box(coarse), coarsening(fine, coarse));
  if (!coarse.gathered) return;
  gather(*fine.box.team, to.absorption);
  for (int axis = 0; axis < dimensions; ++axis) gather(*fine.box.team, to.conductance[axis]);
}

void restrict_residual(const Level& fine, const Level& coarse) {
  const Restriction sum = restriction(fine, coarse);
  if constexpr (two_pass_transfers) {
    for_each(level_label(fine, "multigrid: residual"), fine.box, sum.first_pass);
  }
  if (coarse.gathered) clear(coarse.source);
  for_each("multigrid: restrict", coarse.parents, sum);
  if (coarse.gathered) gather(*fine.box.team, coarse.source);
}

void prolong_and_add(const Level& coarse, const Level& fine) {
  const Prolongation prolong = prolongation(coarse, fine);
  if constexpr (two_pass_transfers) {
    for_each_point("multigrid: prolong rows", Prolongation::rows_box(fine.box, coarse.parents),
                   prolong.first_pass);
  }
  store_and_fill("multigrid: prolong", fine, fine.solution, prolong);
}

}  // namespace sotto
