#include "physics/advance.hpp"

#include "mesh/loop.hpp"
#include "operators/calculus.hpp"

namespace sotto {

void advance_gas(const Mesh& mesh, const Conditions& now, const Vector& mass_flux, const Gas& gas) {
  const bool through_flux = mass_flux.exists();
  const Step step = now.step;
  for_each(
      "advance", mesh.moving(),
      components(
          now.in_plane(),
          SOTTO_LAMBDA(auto I, auto at) {
            gas.old.velocity[I](at) =
                step.mean.new_level(gas.old.velocity[I](at), gas.mid.velocity[I](at));
          }),
      SOTTO_LAMBDA(auto at) {
        gas.old.pressure(at) =
            step.pressure_mean.new_level(gas.old.pressure(at), gas.mid.pressure(at));
      },
      when(
          through_flux,
          SOTTO_LAMBDA(auto at) { gas.old.density(at) -= step.dt * divergence(mass_flux, at); }),
      when(
          !through_flux, SOTTO_LAMBDA(auto at) {
            gas.old.density(at) = step.mean.new_level(gas.old.density(at), gas.mid.density(at));
          }));
}

void advance_level(TimeMean mean, const Field& mid, const Field& old) {
  for_all(
      "advance", old.values.size(), KOKKOS_LAMBDA(std::int64_t n) {
        old.values(n) = mean.new_level(old.values(n), mid.values(n));
      });
}

}  // namespace sotto
