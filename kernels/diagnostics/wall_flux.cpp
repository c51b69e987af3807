#include "diagnostics/wall_flux.hpp"

#include "mesh/loop.hpp"
#include "physics/energy.hpp"
#include "physics/induction.hpp"
#include "physics/viscous.hpp"

namespace sotto {
namespace {

/// Integrals over this rank's part of a wall across I, all of them fluxes towards higher I.
template <int N>
std::array<double, 5> integrate(Axis<N> I, int side, const Domain& domain, const Conditions& now,
                                const Gas& gas, const Transport& transport,
                                const MagneticField& field, const Conductor& conductor) {
  Box wall = domain.mesh.owned(at_corners).layer(I, side * domain.mesh.cells().end[I]);
  wall.team = nullptr;
  const FieldOr mu{transport.viscosity};
  const FieldOr k{transport.conductivity};
  const bool open = domain.walls.electric[next(I)][I][side].kind != WallRule::vanish;
  const double magnetism = open ? now.fluid.magnetism : 0;
  // The stress works on the wall's own velocity, or at an outlet on the fluid's.
  const Vector& sliding =
      domain.walls.velocity[next(I)][I][side].fixes() ? gas.mid.velocity : transport.velocity;
  return reduce<5, 0>(
      "wall flux", wall, SOTTO_LAMBDA(auto at) {
        const auto J = next(I);
        const auto K = next(J);
        // The wall's edges along `edge` carry the stress and the field along `along`.
        const auto area = [&](auto along, auto edge) {
          return at.metric(Metric::owned_spacing, along) * at.metric(Metric::owned_width, edge);
        };
        const auto stress = [&](auto along, auto edge) {
          return -area(along, edge) * now.fluid.viscosity *
                 shear_stress(edge, mu, gas.mid.velocity, at);
        };
        const auto poynting = [&](auto along, auto edge) {
          const double resistivity =
              now.fluid.resistivity * FieldOr{conductor.resistivity[edge]}(at);
          const FieldOr applied{conductor.applied[edge], 0};
          return area(along, edge) *
                 (ohms_law(edge, resistivity, transport.velocity, field.mid, at) - applied(at)) *
                 mean_down(I, field.mid[along], at);
        };
        const double power = stress(J, K) * mean_down(I, sliding[J], at) +
                             stress(K, J) * mean_down(I, sliding[K], at) +
                             magnetism * (poynting(K, J) - poynting(J, K));
        return values(-face_area(I, at) * conduction(I, k, transport.temperature, at), power,
                      stress(J, K), stress(K, J),
                      face_area(I, at) * mean_down(I, transport.temperature, at));
      });
}

}  // namespace

WallFluxes measure_wall_fluxes(const Domain& domain, const Conditions& now, const Gas& gas,
                               const Transport& transport, const MagneticField& field,
                               const Conductor& conductor) {
  const Mesh& mesh = domain.mesh;
  double sums[3][2][5] = {};
  const auto add_walls = [&](auto I) {
    for (int side = 0; side < 2; ++side) {
      if (!mesh.touches_wall(I, side)) continue;
      const std::array<double, 5> part =
          integrate(I, side, domain, now, gas, transport, field, conductor);
      std::copy(part.begin(), part.end(), sums[I][side]);
    }
  };
  add_walls(X{});
  add_walls(Y{});
  add_walls(Z{});
  mesh.team().combine(&sums[0][0][0], sizeof(sums) / sizeof(double), 0);

  WallFluxes fluxes;
  for (int axis = 0; axis < mesh.dimensions(); ++axis) {
    for (int side = 0; side < 2; ++side) {
      const double inward = (1 - 2 * side) * mesh.line(axis).length() / mesh.volume();
      const double* sum = sums[axis][side];
      fluxes[axis][side] = {inward * sum[0],
                            inward * sum[1],
                            {-inward * sum[2], -inward * sum[3]},
                            std::abs(inward) * sum[4]};
    }
  }
  return fluxes;
}

double bulk_temperature(const Mesh& mesh, const Transport& transport, int axis) {
  const auto [weight, weighted] = reduce_near<2, 0>(
      "bulk temperature", mesh.cells(), SOTTO_LAMBDA(auto at) {
        double share = cell_volume(at);
        for_axes([&](auto I) {
          if (I == axis) share *= mean_up(I, transport.mass_flux[I], at);
        });
        return values(share, share * transport.temperature(at));
      });
  return weight != 0 ? weighted / weight : 0;
}

}  // namespace sotto
