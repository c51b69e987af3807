#pragma once

// Running moments, and fields at chosen points.

#include "mesh/mesh.hpp"

namespace sotto {

/// Welford's update, which keeps the digits of a small variance about a large mean. `sample` plus
/// `offset` joins the mean with a `share` of the weight, and becomes its excess over the old mean.
void update_mean(const Mesh& mesh, double share, double offset, const Field& sample,
                 const Field& mean);
void update_covariance(const Mesh& mesh, double share, const Field& first, const Field& second,
                       const Field& covariance);

/// The two points between which a position lies along an axis. Their weights are zero on a rank
/// that does not hold it.
struct Bracket {
  int index = 0;
  double below = 0, above = 0;
};

/// Point n has the bracket (n / period) % size along each axis.
struct Brackets {
  Span<Bracket> along[3];
  std::int64_t period[3];
};

/// Interpolates linearly to as many points as `result` holds. The ghosts must be filled.
void interpolate_at(const Layout& layout, const Brackets& points, const Field& field,
                    const Span<double>& result);

}  // namespace sotto
