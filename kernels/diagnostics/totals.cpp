#include "diagnostics/totals.hpp"

#include "mesh/loop.hpp"
#include "operators/calculus.hpp"

namespace sotto {
namespace {

void measure_cells(const Mesh& mesh, const Flow& f, Totals& totals) {
  const State s = f.old;
  const Fluid fluid = f.fluid;
  const auto [mass, pressure, entropy, minus_least, greatest, field_divergence] = reduce<3, 3>(
      "totals: cells", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double density = s.density(at);
        const double total = s.background + fluid.compressibility * s.pressure(at);
        const double work = (fluid.gamma - 1) * total * divergence(s.velocity, at);
        const double specific_entropy = math::log(total) - fluid.gamma * math::log(density);
        const double volume = cell_volume(at);
        return values(volume * density, volume * s.pressure(at),
                      volume * density * specific_entropy, -work, work,
                      math::fabs(divergence(s.field, at)));
      });
  totals.mass = mass / mesh.volume();
  totals.pressure = pressure / mesh.volume();
  totals.entropy = entropy / mesh.volume();
  totals.least_pressure_work = -minus_least;
  totals.greatest_pressure_work = greatest;
  totals.field_divergence = field_divergence;
}

void measure_faces_and_edges(const Mesh& mesh, const State& s, Totals& totals) {
  auto sums = reduce<11, 0>(
      "totals: faces", mesh.owned(at_corners), SOTTO_LAMBDA(auto at) {
        const auto momentum = [&](auto I) {
          return face_volume(I, at) * volume_mean_down(I, s.density, at) * s.velocity[I](at);
        };
        const auto flux = [&](auto I) { return face_volume(I, at) * s.field[I](at); };
        const auto square_curl = [&](const Vector& v) {
          return integrand_on_edges([&](auto I) { return square(curl_on_edge(I, v, at)); }, at);
        };
        return values(momentum(X{}), momentum(Y{}), momentum(Z{}), flux(X{}), flux(Y{}), flux(Z{}),
                      sum_over_axes([&](auto I) { return momentum(I) * s.velocity[I](at); }),
                      sum_over_axes([&](auto I) { return flux(I) * s.field[I](at); }),
                      sum_over_axes([&](auto I) { return flux(I) * s.velocity[I](at); }),
                      square_curl(s.velocity), square_curl(s.field));
      });
  for (double& sum : sums) sum /= mesh.volume();
  totals.momentum = {sums[0], sums[1], sums[2]};
  totals.flux = {sums[3], sums[4], sums[5]};
  totals.kinetic_energy = sums[6] / 2;
  totals.square_field = sums[7];
  totals.cross_helicity = sums[8];
  totals.square_vorticity = sums[9];
  totals.square_current = sums[10];
}

void measure_potential(const Mesh& mesh, const Vector& a, const Vector& b, Totals& totals) {
  const auto [helicity, spread] = reduce<1, 1>(
      "totals: potential", mesh.cells(), SOTTO_LAMBDA(auto at) {
        return values(integrand_on_faces([&](auto I) { return a[I](at) * b[I](at); }, at),
                      math::fabs(divergence(a, at)));
      });
  totals.magnetic_helicity = helicity / mesh.volume();
  totals.potential_divergence = spread;
}

}  // namespace

Totals measure_totals(const Mesh& mesh, const Flow& f) {
  Totals totals{};
  measure_cells(mesh, f, totals);
  measure_faces_and_edges(mesh, f.old, totals);
  if (f.potential.old.exists()) measure_potential(mesh, f.potential.old, f.old.field, totals);
  return totals;
}

}  // namespace sotto
