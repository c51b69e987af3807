#include "physics/transport.hpp"

#include "mesh/loop.hpp"

namespace sotto {

void update_transport(const Domain& domain, const Conditions& now, const Gas& gas,
                      const Transport& transport) {
  const Boundaries& walls = domain.walls;
  domain.halo.fill(HaloBatch()
                       .add(gas.mid.density, walls.scalar)
                       .add(gas.mid.pressure, walls.scalar)
                       .add(gas.mid.velocity, walls.velocity, now.in_plane()));

  const TimeMean mean = now.step.mean;
  const double new_background = mean.new_level(gas.old.background, gas.mid.background);
  for_each(
      "transport", domain.mesh.cells(),
      components(
          now.in_plane(),
          SOTTO_LAMBDA(auto I, auto at) {
            const double u0 = gas.old.velocity[I](at);
            const double u1 = mean.new_level(u0, gas.mid.velocity[I](at));
            const FaceDensity mass = face_density(I, now.step, gas, at);
            const double rho0 = mean_down(I, gas.old.density, at);
            const double rho1 = mean.new_level(rho0, mean_down(I, gas.mid.density, at));
            transport.velocity[I](at) = mean.by_root_density(u0, u1, mass.before, mass.after);
            transport.mass_flux[I](at) = mean(rho0 * u0, rho1 * u1);
          }),
      SOTTO_LAMBDA(auto at) {
        const double rho0 = gas.old.density(at);
        const double rho1 = mean.new_level(rho0, gas.mid.density(at));
        const double p1 =
            now.step.pressure_mean.new_level(gas.old.pressure(at), gas.mid.pressure(at));
        const double per_both = 1 / (rho0 * rho1);  // divisions bound this kernel
        const double e0 = gas.old.total_pressure(now.fluid, at) * rho1 * per_both;
        const double e1 = (new_background + now.fluid.compressibility * p1) * rho0 * per_both;
        transport.carried_energy(at) = mean.by_root_density(e0, e1, rho0, rho1);
        transport.temperature(at) = mean(e0, e1);
      });

  domain.halo.fill(HaloBatch()
                       .add(transport.velocity, walls.slip, now.in_plane())
                       .add(transport.mass_flux, walls.slip, now.in_plane())
                       .add(transport.carried_energy, walls.scalar)
                       .add(transport.temperature, walls.temperature));
}

}  // namespace sotto
