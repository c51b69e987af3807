#pragma once

#include "mesh/portability.hpp"

namespace sotto {

/// A mean between the old and the new time level: `weight` is the new level's share, a half for
/// the midpoint rule and one for implicit Euler.
struct TimeMean {
  double weight = 0.5;
  double inverse_weight = 2;

  SOTTO_INLINE double operator()(double before, double after) const {
    return before + weight * (after - before);
  }

  /// The new level that gives this mean.
  SOTTO_INLINE double new_level(double before, double mean) const {
    return before + inverse_weight * (mean - before);
  }

  /// The new level's share in the mean weighted with the square roots of the densities.
  SOTTO_INLINE double root_share(double density_before, double density_after) const {
    // An iterate may pass through a negative density; only a converged step is judged by it.
    const double root = math::sqrt(math::fabs(density_before * density_after));
    const double share = weight * density_after;
    return share / ((1 - weight) * root + share);
  }

  /// With that mean, u times the change of rho u is the change of kinetic energy, up to a term that
  /// the mass equation cancels.
  SOTTO_INLINE double by_root_density(double before, double after, double density_before,
                                      double density_after) const {
    return before + root_share(density_before, density_after) * (after - before);
  }
};

}  // namespace sotto
