#pragma once

#include "mesh/loop.hpp"
#include "solvers/algebra.hpp"

namespace sotto {

/// Stores `op.apply(direction, at)` as the image, and takes the sums in the same pass. KokkosBlas
/// has no match for that: it forms several dot products at once only by atomic additions, whose
/// order would keep a run from repeating bit for bit.
template <class Kinds = Points<false>, class Operator>
StepSums apply_and_sum(const char* label, const Box& box, const Operator& op,
                       const StepVectors& vectors) {
  const auto sums = reduce_over<Kinds, 6, 0>(
      label, box, SOTTO_LAMBDA(auto at) {
        const double q = vectors.image(at) = op.apply(vectors.direction, at);
        const double w = vectors.partner(at);
        const double r = vectors.residual(at);
        return values(w * q, w * r, q * q, q * r, r * r, cell_volume(at) * vectors.direction(at));
      });
  return {sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]};
}

}  // namespace sotto
