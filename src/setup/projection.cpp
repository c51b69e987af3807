#include "setup/projection.hpp"

#include <cmath>
#include <limits>

#include "physics/start.hpp"

namespace sotto {

double project(const Domain& domain, Helmholtz& poisson, const Vector& v, const VectorRules& walls,
               const Field& density, const Field& potential) {
  constexpr double reduction = 1e-4;
  const Mesh& mesh = domain.mesh;
  const Elliptic& equation = poisson.equation();
  domain.halo.fill(v, walls);
  const double round_off = 8 * std::numeric_limits<double>::epsilon() *
                           std::sqrt(mean_square(mesh, v)) / mesh.narrowest_cell();
  double change = 0;
  for (double last = std::numeric_limits<double>::infinity();;) {
    const Divergence divergence = load_divergence(mesh, v, equation.source);
    if (!(divergence.largest > round_off && divergence.largest < last / 2)) return change;
    last = divergence.largest;
    poisson.solve(-divergence.mean, reduction);
    change += subtract_flux(mesh, equation, density, v, potential);
    domain.halo.fill(v, walls);
  }
}

}  // namespace sotto
