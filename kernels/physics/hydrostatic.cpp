#include "physics/hydrostatic.hpp"

#include "mesh/loop.hpp"
#include "operators/calculus.hpp"

namespace sotto {
namespace {

/// From a cell's centre down to its lowest corner, for a unit of mass.
template <int D>
SOTTO_INLINE double fall(const Vector& gravity, Index<D> at) {
  return sum_over_axes([&](auto I) {
    return if_resolved(I, at,
                       at.metric(Metric::width, I) / 2 * math::fabs(mean_up(I, gravity[I], at)));
  });
}

// These two are each other's inverse, and keep their digits at any Mach number.

/// The relative rise of rho T for that much head, in units of W^exponent.
SOTTO_INLINE double rise_for(double exponent, double head) {
  if (exponent * head <= -1) return -1;
  return math::expm1(exponent == 0 ? head : math::log1p(exponent * head) / exponent);
}

SOTTO_INLINE double head_for(double exponent, double rise) {
  return exponent == 0 ? math::log1p(rise) : math::expm1(exponent * math::log1p(rise)) / exponent;
}

}  // namespace

void follow_profile(const Mesh& mesh, const Fluid& fluid, const Profile& profile,
                    const State& state) {
  for_each_point(
      "gas law", mesh.cells(), SOTTO_LAMBDA(auto at) {
        state.density(at) = profile.density_at(fluid, state.total_pressure(fluid, at), at);
      });
}

void weigh_acceleration(const Domain& domain, const Fluid& fluid, const Profile& profile,
                        const State& state, const Vector& acceleration, const Field& inertia) {
  const double weight = fluid.isentropic ? 1 / fluid.gamma : 0;
  const double power = profile.exponent(fluid) - 1 - weight;
  for_each_near(
      "hydrostatic: weigh", domain.mesh.cells(),
      SOTTO_LAMBDA(auto at) {
        inertia(at) = state.density(at) * math::pow(state.total_pressure(fluid, at), power);
      },
      components(SOTTO_LAMBDA(auto I, auto at) {
        const auto exner = [&](auto cell) {
          return math::pow(state.total_pressure(fluid, cell), weight);
        };
        // A harmonic mean, as the inertia's plain one is for its inverse.
        acceleration[I](at) *= 2 / (1 / exner(at) + 1 / exner(down(I, at)));
      }));
  domain.halo.fill(inertia, domain.walls.scalar);
}

std::array<double, 2> raise_head(const Mesh& mesh, const Fluid& fluid, const Profile& profile,
                                 const State& state, const Field& head, double offset,
                                 const Field& change) {
  const double exponent = profile.exponent(fluid);
  const double c = fluid.compressibility;
  const auto [pressure, slope] = reduce_near<2, 0>(
      "hydrostatic: raise", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double total = state.total_pressure(fluid, at);
        const double rise =
            rise_for(exponent, c * (head(at) + offset) * math::pow(total, -exponent));
        change(at) = total * rise / c;
        const double gain = rise > -1 ? math::pow(total * (1 + rise), 1 - exponent) : 0;
        return values(cell_volume(at) * (state.pressure(at) + change(at)), cell_volume(at) * gain);
      });
  return {pressure / mesh.volume(), slope / mesh.volume()};
}

double anchoring_offset(const Mesh& mesh, const Fluid& fluid, const Profile& profile,
                        const State& state, const Vector& gravity, const Field& head, double side,
                        double wanted) {
  const double exponent = profile.exponent(fluid);
  const double c = fluid.compressibility;
  const auto [excess] = reduce_near<0, 1>(
      "hydrostatic: anchor", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double rise = (state.background - wanted + c * state.pressure(at)) / wanted;
        const double factor =
            state.density(at) * math::pow(state.total_pressure(fluid, at), exponent - 1);
        const double above = math::pow(wanted, exponent) * head_for(exponent, rise) / c + head(at);
        return values(side * above + factor * fall(gravity, at));
      });
  return -side * excess;
}

void mark_vacuum(const Mesh& mesh, const Fluid& fluid, const Profile& profile, const State& state,
                 const Field& head, const Field& change, double least, const Field& depth) {
  const double exponent = profile.exponent(fluid);
  const double c = fluid.compressibility;
  for_each_point(
      "hydrostatic: vacuum", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double total = state.total_pressure(fluid, at);
        const bool empty = !(total + c * change(at) > least);
        depth(at) = empty ? head_for(exponent, total - 1) + c * head(at) : lowest;
      });
}

double largest_share(const Mesh& mesh, const Fluid& fluid, const State& state,
                     const Field& change) {
  return reduce_points<0, 1>(
      "hydrostatic: share", mesh.cells(), SOTTO_LAMBDA(auto at) {
        return values(math::fabs(change(at)) / state.total_pressure(fluid, at));
      })[0];
}

double lowest_potential(const Mesh& mesh, const Vector& gravity, const Field& potential) {
  return -reduce_near<0, 1>(
      "potential: lowest", mesh.cells(),
      SOTTO_LAMBDA(auto at) { return values(fall(gravity, at) - potential(at)); })[0];
}

double potential_energy(const Mesh& mesh, const Field& density, const Field& potential) {
  const auto [total] = reduce_near<1, 0>(
      "totals: potential energy", mesh.cells(),
      SOTTO_LAMBDA(auto at) { return values(cell_volume(at) * density(at) * potential(at)); });
  return total / mesh.volume();
}

}  // namespace sotto
