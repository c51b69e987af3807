#include "diagnostics/fronts.hpp"

#include "mesh/loop.hpp"
#include "operators/calculus.hpp"

namespace sotto {

double steepest_density_ratio(const Mesh& mesh, const Field& density) {
  return reduce_near<0, 1>(
      "fronts: ratio", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double here = density(at);
        double heaviest = here;
        for_axes([&](auto I) {
          heaviest = larger(heaviest, larger(density(down(I, at)), density(up(I, at))));
        });
        return values(heaviest / here);
      })[0];
}

double least_face_density(const Mesh& mesh, const Field& density) {
  return -reduce_over<Points<true>, 0, 1>(
      "fronts: faces", mesh.cells(), SOTTO_LAMBDA(auto at) {
        double least = 1;
        for_axes([&](auto I) {
          least = smaller(
              least, 2 * volume_mean_down(I, density, at) / (density(at) + density(down(I, at))));
        });
        return values(-least);
      })[0];
}

Fronts measure_fronts(const Domain& domain, const Fluid& fluid, const State& state,
                      const Field& spare) {
  const Field& expansion = spare;
  for_each(
      "fronts: expansion", domain.mesh.cells(),
      SOTTO_LAMBDA(auto at) { expansion(at) = divergence(state.velocity, at); });
  domain.halo.fill(expansion, domain.walls.scalar);
  const double exponent = -1 / fluid.gamma;
  const auto [minus_least, greatest, ripple] = reduce_near<0, 3>(
      "fronts", domain.mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double density = state.density(at);
        const double total = state.total_pressure(fluid, at);
        const double carried = density * math::exp(exponent * math::log(total));
        double change = 0;
        for_axes([&](auto I) {
          const double beside = larger(expansion(down(I, at)), expansion(up(I, at)));
          change = larger(change, at.metric(Metric::width, I) * smaller(-expansion(at), beside));
        });
        const bool loud =
            square(100 * change) * fluid.compressibility * density > fluid.gamma * total;
        return values(-carried, carried, loud ? change : 0);
      });
  return {-minus_least, greatest, ripple};
}

}  // namespace sotto
