#include "physics/liquid.hpp"

#include "mesh/loop.hpp"

namespace sotto {

void update_liquid_transport(const Domain& domain, const Conditions& now, const State& mid,
                             const Transport& transport) {
  const Boundaries& walls = domain.walls;
  domain.halo.fill(HaloBatch()
                       .add(mid.pressure, walls.scalar)
                       .add(mid.velocity, walls.velocity, now.in_plane()));
  const Vector& u = mid.velocity;
  const Vector& carrier = transport.velocity;
  const Vector& mass_flux = transport.mass_flux;
  for_each_point("transport", domain.mesh.cells().grown(1, 1),
                 components(
                     now.in_plane(), SOTTO_LAMBDA(auto I, auto at) {
                       carrier[I](at) = mass_flux[I](at) = u[I](at);
                     }));
  domain.halo.refill_walls(carrier, walls.slip);
}

EnergyMeans predict_divergence(const Mesh& mesh, const Step& step, const Gas& gas,
                               const Prediction& prediction, const FloatField& source) {
  const double old_share = 1 - step.mean.weight;
  const auto [total, pressure] = reduce<2, 0>(
      "divergence", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double compression = old_share * divergence(gas.old.velocity, at) -
                                   divergence(gas.mid.velocity, at) -
                                   divergence(prediction.velocity, at);
        prediction.density(at) = 0;
        source(at) = compression;
        return values(cell_volume(at) * compression, cell_volume(at) * gas.mid.pressure(at));
      });
  return {total / mesh.volume(), pressure / mesh.volume()};
}

void predict_carried(const Mesh& mesh, const Step& step, const Carried& value, const Vector& u,
                     double diffusivity, const Field& source, const Field& change) {
  const double lead = step.lead();
  for_each(
      "carry", mesh.cells(),
      SOTTO_LAMBDA(auto at) {
        // Less the value times div u, so that the origin of its scale does not matter.
        const double here = value.mid(at);
        const auto flux = [&](auto I, auto face) {
          return u[I](face) * (mean_down(I, value.mid, face) - here) -
                 diffusivity * gradient(I, value.mid, face);
        };
        change(at) = value.old(at) - here - lead * divergence_of(flux, at);
      },
      when(
          source.exists(), SOTTO_LAMBDA(auto at) { change(at) += lead * source(at); }));
}

std::array<double, 3> add_carried_change(const Mesh& mesh, const Field& change, const Field& mid) {
  const auto [zero, largest, minus_least, greatest] = reduce_points<1, 3>(
      "carry: add", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double value = mid(at) += change(at);
        return values(0 * value, math::fabs(change(at)), -value, value);
      });
  return {largest + zero, -minus_least, greatest};
}

}  // namespace sotto
