#include "physics/bounds.hpp"

#include "mesh/loop.hpp"
#include "operators/slopes.hpp"

namespace sotto {
namespace {

/// The step's flux, less that of the old level from upstream.
struct Sharpening {
  Carried value;
  Vector mass_flux;
  Upwinding upwinding;

  template <int N, int D>
  SOTTO_INLINE double operator()(Axis<N> I, Index<D> at) const {
    if (N >= D) return 0;
    const double mass = mass_flux[I](at);
    return mass * mean_down(I, value.mid, at) + upwinding.flux(I, mass_flux, value.mid, at) -
           larger(mass, 0.0) * value.old(down(I, at)) - smaller(mass, 0.0) * value.old(at);
  }
};

/// What a flux brings into a cell, through those faces where it enters.
template <class Flux, int D>
SOTTO_INLINE double entering(const Flux& flux, Index<D> at) {
  return sum_over_axes([&](auto I) {
    return if_resolved(I, at,
                       (larger(flux(I, at), 0.0) - smaller(flux(I, up(I, at)), 0.0)) *
                           at.metric(Metric::inverse_width, I));
  });
}

}  // namespace

void set_scalar_upwinding(const Domain& domain, const Field& old, const Vector& u,
                          double diffusivity, const Vector& bends, const Upwinding& upwinding) {
  const AxisSet axes{0, domain.mesh.dimensions()};
  const WallRules& mirrored = domain.walls.scalar;
  for_each_near(
      "bounds: bends", domain.mesh.cells(),
      components(
          axes, SOTTO_LAMBDA(auto I, auto at) { bends[I](at) = bend_at_centre(I, old, at); }));
  domain.halo.fill(bends, {mirrored, mirrored, mirrored}, axes);

  for_each_near("bounds: upwinding", domain.mesh.closure(),
                components(
                    axes, SOTTO_LAMBDA(auto I, auto at) {
                      const Slopes s = slopes_between(I, old, bends[I], at);
                      // Diffusion keeps the bounds by itself up to a cell Peclet number of 2.
                      const double carrying = math::fabs(u[I](at)) * at.metric(Metric::spacing, I);
                      const double needed = larger(1 - 2 * diffusivity / (carrying + 1e-300), 0.0);
                      upwinding.rising[I](at) = needed * upwind_share(s.before, s.here, s.after);
                      upwinding.falling[I](at) = needed * upwind_share(s.after, s.here, s.before);
                    }));
}

double restore_bounds(const Domain& domain, double dt, const Carried& value,
                      const Vector& mass_flux, const Upwinding& upwinding, const Field& new_density,
                      const Vector& spare, const Field& level) {
  const Box& cells = domain.mesh.cells();
  const Sharpening sharpening{value, mass_flux, upwinding};
  const Field& blunt = spare[0];
  const Field& may_gain = spare[1];
  const Field& may_lose = spare[2];
  const auto extremes = reduce_near<0, 5>(
      "bounds: upstream", cells, SOTTO_LAMBDA(auto at) {
        const double per_mass = dt / new_density(at);
        const double low = blunt(at) = level(at) + per_mass * divergence_of(sharpening, at);
        const auto mass = [&](auto I, auto face) { return mass_flux[I](face); };
        return values(larger(low, value.old(at)), -smaller(low, value.old(at)), level(at),
                      -level(at), per_mass * entering(mass, at));
      });
  const double greatest = extremes[0];
  const double least = -extremes[1];
  const double beyond = std::max(extremes[2] - greatest, extremes[3] + least);
  if (beyond <= 0 || extremes[4] > 1) return extremes[4];

  for_each_near(
      "bounds: room", cells, SOTTO_LAMBDA(auto at) {
        const double mass = new_density(at) / dt;
        const auto reversed = [&](auto I, auto face) { return -sharpening(I, face); };
        may_gain(at) =
            smaller(mass * (greatest - blunt(at)) / (entering(sharpening, at) + 1e-300), 1.0);
        may_lose(at) = smaller(mass * (blunt(at) - least) / (entering(reversed, at) + 1e-300), 1.0);
      });
  domain.halo.fill(
      HaloBatch().add(may_gain, domain.walls.scalar).add(may_lose, domain.walls.scalar));
  for_each_near(
      "bounds: limit", cells, SOTTO_LAMBDA(auto at) {
        const auto limited = [&](auto I, auto face) {
          const double flux = sharpening(I, face);
          return larger(flux, 0.0) * smaller(may_gain(face), may_lose(down(I, face))) +
                 smaller(flux, 0.0) * smaller(may_lose(face), may_gain(down(I, face)));
        };
        level(at) = blunt(at) - dt / new_density(at) * divergence_of(limited, at);
      });
  return extremes[4];
}

}  // namespace sotto
