#include "setup/projection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "physics/start.hpp"

namespace sotto {

Projection project(const Domain& domain, Helmholtz& poisson, const Vector& v,
                   const VectorRules& walls, const Field& density, const Field& potential) {
  constexpr double reduction = 1e-4;
  constexpr double epsilon = std::numeric_limits<double>::epsilon();
  // The rounding of one single-precision solve can leave narrow cells worse than they were. The
  // next repairs that, so a round without progress is no reason to stop.
  constexpr int patience = 12;
  const Mesh& mesh = domain.mesh;
  const Elliptic& equation = poisson.equation();
  domain.halo.fill(v, walls);
  const double target = 8 * epsilon * std::sqrt(mean_square(mesh, v));
  Projection result;
  double size = 0;
  double best = infinity;
  for (int idle = 0;;) {
    const Divergence divergence = measure_divergence(mesh, v);
    size = std::max(size, divergence.largest_value);
    if (!(divergence.imbalance > 0)) return {result.change, divergence.imbalance};
    result.imbalance = divergence.imbalance / size;
    if (divergence.imbalance < best / 2) {
      best = divergence.imbalance;
      idle = 0;
    } else if (++idle == patience || result.imbalance < 16 * epsilon) {
      return result;
    }
    if (divergence.imbalance <= target) return result;

    // A power of two brings a field of any strength into the range of a float, and rounds nothing.
    const double unit = std::ldexp(1.0, std::ilogb(divergence.largest));
    load_divergence(mesh, v, unit, equation.source);
    poisson.solve(-divergence.mean / unit, reduction);
    result.change += subtract_flux(mesh, equation, unit, density, v, potential);
    domain.halo.fill(v, walls);
  }
}

void report_imbalance(Remarks& remarks, const std::string& what, double imbalance) {
  if (imbalance <= 1e-11) return;
  remarks.warn("projection of " + what,
               fmt::format("the divergence of the initial {} could not be removed: a cell is still "
                           "out of balance by {:.1e} of the largest value. The cells, or the "
                           "densities, differ too much for the linear solver",
                           what, imbalance));
}

}  // namespace sotto
