#include "physics/transport.hpp"

#include "mesh/loop.hpp"
#include "physics/isentropic.hpp"

namespace sotto {
namespace {

void fill_midpoint(const Domain& domain, const Conditions& now, const State& mid) {
  const Boundaries& walls = domain.walls;
  domain.halo.fill(HaloBatch()
                       .add(mid.density, walls.scalar)
                       .add(mid.pressure, walls.scalar)
                       .add(mid.velocity, walls.velocity, now.in_plane()));
}

/// log(1 + x) / x from its term N on, to round-off for |x| < 0.05.
template <int N>
SOTTO_INLINE double log_series(double x) {
  if constexpr (N < 12) {
    return 1.0 / N - x * log_series<N + 1>(x);
  } else {
    return 1.0 / N;
  }
}

/// The two levels in a cell.
struct CellLevels {
  Conditions now;
  Gas gas;

  struct Levels {
    double density_before, density_after, temperature_before, temperature_after;
  };

  template <class At>
  SOTTO_INLINE Levels operator()(At at) const {
    const TimeMean& mean = now.step.mean;
    const double rho0 = gas.old.density(at);
    const double rho1 = mean.new_level(rho0, gas.mid.density(at));
    const double p1 = now.step.pressure_mean.new_level(gas.old.pressure(at), gas.mid.pressure(at));
    const double background = mean.new_level(gas.old.background, gas.mid.background);
    const double per_both = 1 / (rho0 * rho1);  // divisions bound this kernel
    return {rho0, rho1, gas.old.total_pressure(now.fluid, at) * rho1 * per_both,
            (background + now.fluid.compressibility * p1) * rho0 * per_both};
  }
};

/// What crosses a face, for a unit of area.
struct Fluxes {
  double mass, energy;
};

struct Undamped {
  template <int N, class At>
  SOTTO_INLINE Fluxes operator()(Axis<N> /*axis*/, const IsentropicFace<N, At>& /*face*/, double u,
                                 double density, double total) const {
    return {density * u, total * u};
  }
};

/// No face takes gas from a cell at more than twice that cell's density, so none is emptied.
struct Guarded {
  Field density;

  template <int N, class At>
  SOTTO_INLINE Fluxes operator()(Axis<N> /*axis*/, const IsentropicFace<N, At>& face, double u,
                                 double mean, double total) const {
    const double jump = face.density_jump(density);
    return {smaller(mean, 2 * mean - (u > 0 ? jump : -jump)) * u, total * u};
  }
};

/// With adaptive dissipation, and the same guard.
template <class Gravity>
struct Damped {
  Fluid fluid;
  State mid;
  FloatVector rising, falling, seepage;
  Gravity gravity;

  template <int N, class At>
  SOTTO_INLINE Fluxes operator()(Axis<N> I, const IsentropicFace<N, At>& face, double u,
                                 double density, double total) const {
    if constexpr (N >= At::dimensions) return {density * u, total * u};
    const At at = face.at;
    // It carries enthalpy, so that it changes no entropy.
    const double seeping =
        seepage[I](at) * (density * gravity[I](at) - gradient(I, mid.pressure, at));
    const double carrier = u + seeping;
    const double half_jump = (carrier > 0 ? 0.5 : -0.5) * face.density_jump(mid.density);
    const double up_the_axis = rising[I](at);
    const double down_the_axis = falling[I](at);
    const double limited = density - (carrier > 0 ? up_the_axis : down_the_axis) * half_jump;
    return {smaller(limited, 2 * (density - half_jump)) * carrier,
            total * (u + fluid.gamma * seeping)};
  }
};

template <bool MayBeWide, class Flux>
void carry(const Mesh& mesh, const Conditions& now, const Gas& gas, const Flux& flux,
           const Transport& transport) {
  const Step step = now.step;
  const double gamma = now.fluid.gamma;
  const TotalPressure total = midpoint_pressure(now, gas);
  const IsentropicMeans means(gamma, transport.log_pressure);
  const CellLevels levels{now, gas};
  const Field& temperature = transport.temperature;
  // If nobody needs it, it goes where it is overwritten at once.
  const Vector& weight = transport.weight.exists() ? transport.weight : transport.mass_flux;
  const auto of_faces = components(
      now.in_plane(), SOTTO_LAMBDA(auto I, auto at) {
        const FaceDensity mass = face_density(I, step, gas, at);
        const double share = step.mean.root_share(mass.before, mass.after);
        const double u0 = gas.old.velocity[I](at);
        const double u = u0 + share * step.mean.inverse_weight * (gas.mid.velocity[I](at) - u0);
        const auto face = means(I, at);
        const double density = face.density(gas.mid.density);
        const Fluxes fluxes = flux(I, face, u, density, face.pressure(gamma, total));
        transport.velocity[I](at) = u;
        transport.inertia[I](at) = mass.inertia(share);
        weight[I](at) = density;
        transport.mass_flux[I](at) = fluxes.mass;
        transport.energy_flux[I](at) = fluxes.energy;
      });
  const auto of_cells = when(
      now.fluid.conductivity > 0 || transport.viscosity.exists() || now.fluid.shows_temperature,
      SOTTO_LAMBDA(auto at) {
        const CellLevels::Levels cell = levels(at);
        temperature(at) = step.mean(cell.temperature_before, cell.temperature_after);
      });
  if constexpr (MayBeWide) {
    for_each("transport", mesh.cells(), of_faces, when(of_cells.present, near(of_cells.term)));
  } else {
    for_each_near("transport", mesh.cells(), of_faces, of_cells);
  }
}

}  // namespace

void update_transport(const Domain& domain, const Conditions& now, const Gas& gas,
                      const Transport& transport) {
  fill_midpoint(domain, now, gas.mid);
  const TimeMean mean = now.step.mean;
  const CellLevels levels{now, gas};
  for_each("transport", domain.mesh.moving(),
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
           near(SOTTO_LAMBDA(auto at) {
             const auto [rho0, rho1, e0, e1] = levels(at);
             transport.carried_energy(at) = mean.by_root_density(e0, e1, rho0, rho1);
             transport.temperature(at) = mean(e0, e1);
           }),
           when(transport.weight.exists(), components(
                                               now.in_plane(), SOTTO_LAMBDA(auto I, auto at) {
                                                 transport.weight[I](at) =
                                                     volume_mean_down(I, gas.mid.density, at);
                                               })));

  const Boundaries& walls = domain.walls;
  domain.halo.fill(HaloBatch()
                       .add(transport.velocity, walls.slip, now.in_plane())
                       .add(transport.mass_flux, walls.slip, now.in_plane())
                       .add(transport.carried_energy, walls.scalar)
                       .add(transport.temperature, walls.temperature));
}

void take_logarithm(const Mesh& mesh, const TotalPressure& total, bool gentle,
                    const Field& result) {
  if (total.compressibility == 0) return;
  const double scale = gentle ? total.compressibility / total.background : 0;
  for_each_point(
      "logarithm", mesh.cells().with_ghosts(),
      when(
          !gentle, SOTTO_LAMBDA(auto at) { result(at) = math::log(math::fabs(total(at))); }),
      when(
          gentle, SOTTO_LAMBDA(auto at) {
            const double x = scale * total.pressure(at);
            result(at) = x * log_series<1>(x);
          }));
}

void update_isentropic_transport(const Domain& domain, const Conditions& now, const Gas& gas,
                                 const Dissipation& dissipation, const Vector& gravity,
                                 const Transport& transport) {
  const Mesh& mesh = domain.mesh;
  fill_midpoint(domain, now, gas.mid);
  take_logarithm(mesh, midpoint_pressure(now, gas), now.gentle, transport.log_pressure);
  const auto damped = [&](const auto& pull) {
    return Damped<std::decay_t<decltype(pull)>>{
        now.fluid,           gas.mid, dissipation.upwinding[0], dissipation.upwinding[1],
        dissipation.seepage, pull};
  };
  if (!dissipation.mixes()) {
    carry<true>(mesh, now, gas, Undamped{}, transport);
  } else if (!dissipation.exists()) {
    carry<true>(mesh, now, gas, Guarded{gas.mid.density}, transport);
  } else if (gravity.exists()) {
    carry<false>(mesh, now, gas, damped(gravity), transport);
  } else {
    carry<false>(mesh, now, gas, damped(Weightless{}), transport);
  }

  const Boundaries& walls = domain.walls;
  const AxisSet resolved{0, mesh.dimensions()};
  domain.halo.fill(HaloBatch()
                       .add(transport.velocity, walls.slip, now.in_plane())
                       .add(transport.mass_flux, walls.slip, now.in_plane())
                       .add(transport.energy_flux, walls.slip, resolved)
                       .add(transport.temperature, walls.temperature));
  if (dissipation.mixes() && gravity.exists())
    domain.halo.fill(transport.weight, walls.slip, resolved);
}

}  // namespace sotto
