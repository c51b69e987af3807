#include "physics/transport.hpp"

#include "mesh/loop.hpp"

namespace sotto {

void update_transport(const Domain& domain, const Flow& f) {
  const Boundaries& walls = domain.walls;
  domain.halo.fill(HaloBatch()
                       .add(f.mid.density, walls.scalar)
                       .add(f.mid.pressure, walls.scalar)
                       .add(f.mid.velocity, walls.velocity, f.in_plane()));

  const TimeMean mean = f.step.mean;
  const double new_background = mean.new_level(f.old.background, f.mid.background);
  for_each(
      "transport", domain.mesh.cells(),
      components(
          f.in_plane(),
          SOTTO_LAMBDA(auto I, auto at) {
            const double u0 = f.old.velocity[I](at);
            const double u1 = mean.new_level(u0, f.mid.velocity[I](at));
            const FaceDensity mass = face_density(I, f, at);
            const double rho0 = mean_down(I, f.old.density, at);
            const double rho1 = mean.new_level(rho0, mean_down(I, f.mid.density, at));
            f.transport[I](at) = mean.by_root_density(u0, u1, mass.before, mass.after);
            f.mass_flux[I](at) = mean(rho0 * u0, rho1 * u1);
          }),
      SOTTO_LAMBDA(auto at) {
        const double rho0 = f.old.density(at);
        const double rho1 = mean.new_level(rho0, f.mid.density(at));
        const double p1 = f.step.pressure_mean.new_level(f.old.pressure(at), f.mid.pressure(at));
        const double per_both = 1 / (rho0 * rho1);  // divisions bound this kernel
        const double e0 = f.total_pressure(f.old, at) * rho1 * per_both;
        const double e1 = (new_background + f.fluid.compressibility * p1) * rho0 * per_both;
        f.carried_energy(at) = mean.by_root_density(e0, e1, rho0, rho1);
        f.temperature(at) = mean(e0, e1);
      });

  domain.halo.fill(HaloBatch()
                       .add(f.transport, walls.slip, f.in_plane())
                       .add(f.mass_flux, walls.slip, f.in_plane())
                       .add(f.carried_energy, walls.scalar)
                       .add(f.temperature, walls.temperature));
}

}  // namespace sotto
