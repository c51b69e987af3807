#include "physics/advance.hpp"

#include "mesh/loop.hpp"
#include "physics/induction.hpp"

namespace sotto {

void advance_state(const Domain& domain, const Flow& f, bool through_flux) {
  const Step step = f.step;
  for_each(
      "advance", domain.mesh.cells(),
      components(
          f.in_plane(),
          SOTTO_LAMBDA(auto I, auto at) {
            f.old.velocity[I](at) =
                step.mean.new_level(f.old.velocity[I](at), f.mid.velocity[I](at));
          }),
      SOTTO_LAMBDA(auto at) {
        f.old.pressure(at) = step.pressure_mean.new_level(f.old.pressure(at), f.mid.pressure(at));
      },
      when(
          through_flux,
          SOTTO_LAMBDA(auto at) { f.old.density(at) -= step.dt * divergence(f.mass_flux, at); }),
      when(
          !through_flux, SOTTO_LAMBDA(auto at) {
            f.old.density(at) = step.mean.new_level(f.old.density(at), f.mid.density(at));
          }));
  if (f.fluid.magnetism > 0) advance_field(domain, f, step.field_pace * step.dt, f.old.field);
  fill_ghosts(domain, f.old);
}

void advance_potential(const Domain& domain, const Flow& f) {
  const Potential a = f.potential;
  const TimeMean mean = f.step.mean;
  for_each_point("advance potential", domain.mesh.cells(),
                 components(SOTTO_LAMBDA(auto I, auto at) {
                   a.old[I](at) = mean.new_level(a.old[I](at), a.mid[I](at));
                 }));
  domain.halo.fill(a.old, domain.walls.slip);
}

void fill_ghosts(const Domain& domain, const State& state) {
  const Boundaries& walls = domain.walls;
  domain.halo.fill(HaloBatch()
                       .add(state.density, walls.scalar)
                       .add(state.pressure, walls.scalar)
                       .add(state.velocity, walls.velocity)
                       .add(state.field, walls.field));
}

}  // namespace sotto
