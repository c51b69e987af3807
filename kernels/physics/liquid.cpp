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
  const auto is_copy = [&](const Vector& v) { return v[0].values.data() != u[0].values.data(); };
  if (is_copy(carrier)) {
    for_each_point(
        "transport", domain.mesh.cells().with_ghosts(),
        components(
            now.in_plane(), SOTTO_LAMBDA(auto I, auto at) { carrier[I](at) = u[I](at); }),
        when(is_copy(mass_flux),
             components(
                 now.in_plane(), SOTTO_LAMBDA(auto I, auto at) { mass_flux[I](at) = u[I](at); })));
    domain.halo.refill_walls(carrier, walls.slip);
  }
}

EnergyMeans predict_divergence(const Mesh& mesh, const Conditions& now, const Gas& gas,
                               const Prediction& prediction, const FloatField& source) {
  const double old_share = now.fluid.liquid ? 1 - now.step.mean.weight : 0;
  // What has no weight is taken from memory that is read anyway.
  const Vector& old = old_share > 0 ? gas.old.velocity : gas.mid.velocity;
  const auto [total, pressure] = reduce<2, 0>(
      "divergence", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double compression =
            divergence_of(
                [&](auto I, auto face) {
                  return old_share * old[I](face) - gas.mid.velocity[I](face);
                },
                at) -
            divergence(prediction.velocity, at);
        source(at) = compression;
        return values(cell_volume(at) * compression, cell_volume(at) * gas.mid.pressure(at));
      });
  return {total / mesh.volume(), pressure / mesh.volume()};
}

Imbalance measure_imbalance(const Mesh& mesh, const Vector& u) {
  const double width = mesh.narrowest_cell();
  const auto [squares, spread, speed] = reduce<1, 2>(
      "imbalance", mesh.cells(), SOTTO_LAMBDA(auto at) {
        return values(
            integrand_on_faces([&](auto I) { return square(u[I](at)); }, at),
            math::fabs(divergence(u, at)),
            larger(math::fabs(u[0](at)), larger(math::fabs(u[1](at)), math::fabs(u[2](at)))));
      });
  return {squares / (2 * mesh.volume()), width * spread, speed};
}

}  // namespace sotto
