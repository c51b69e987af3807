#include "solvers/transfer.hpp"

#include "mesh/gather.hpp"

namespace sotto {
void coarsen_stencil(const Level& fine, const Level& coarse) {
  const Stencil& to = coarse.stencil;
  const int dimensions = coarse.box.layout.dimensions;
  if (coarse.gathered) {
    clear(to.absorption);
    for (int axis = 0; axis < dimensions; ++axis) clear(to.conductance[axis]);
  }
  for_each_near("multigrid: coarsen", coarsened_box(coarse), coarsening(fine, coarse));
  if (!coarse.gathered) return;
  gather(*fine.box.team, to.absorption.values);
  for (int axis = 0; axis < dimensions; ++axis) gather(*fine.box.team, to.conductance[axis].values);
}

void restrict_residual(const Level& fine, const Level& coarse) {
  const Restriction sum = restriction(fine, coarse);
  if constexpr (two_pass_transfers) {
    for_each_near(level_label(fine, "multigrid: residual"), fine.box, sum.first_pass);
  }
  if (coarse.gathered) clear(coarse.source);
  for_each_near("multigrid: restrict", coarse.parents, sum);
  if (coarse.gathered) gather(*fine.box.team, coarse.source.values);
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
