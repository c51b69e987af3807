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

void predict_carried(const Mesh& mesh, const Step& step, const Carried& value, const Vector& u,
                     double diffusivity, const Field& source, const Field& change) {
  const double lead = step.lead();
  for_each(
      "carry", mesh.cells(),
      SOTTO_LAMBDA(auto at) {
        // Less the value times div u, so that the origin of its scale does not matter.
        const double here = value.mid(at);
        const auto excess = [&](auto cell) { return value.mid(cell) - here; };
        const double carried =
            sum_over_axes([&](auto I) { return carried_up(I, u[I], excess, at); });
        const auto slope = [&](auto I, auto face) { return gradient(I, value.mid, face); };
        change(at) =
            value.old(at) - here - lead * (carried - diffusivity * divergence_of(slope, at));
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
