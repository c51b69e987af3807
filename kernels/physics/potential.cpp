#include "physics/potential.hpp"

#include "mesh/loop.hpp"
#include "physics/lorentz.hpp"

namespace sotto {

void predict_potential(const Mesh& mesh, const Conditions& now, const Vector& u, const Potential& a,
                       const FloatVector& numerical, const Vector& change) {
  const double lead = now.step.lead();
  const double resistivity = now.fluid.resistivity;
  for_each("potential", mesh.cells(),
           components(
               now.normal(),
               SOTTO_LAMBDA(auto I, auto at) {
                 const auto product = [&](auto J, auto K) {
                   const auto on_edge = [&](auto edge) {
                     return mean_down(I, u[J], edge) * potential_field(K, a, edge);
                   };
                   return mean_up(J, on_edge, at);
                 };
                 const double rate =
                     product(next(I), next(next(I))) - product(next(next(I)), next(I)) -
                     resistivity * potential_current(I, a, at) - gradient(I, a.electric, at);
                 change[I](at) = (a.old[I](at) - a.mid[I](at)) + lead * rate;
               }),
           when(numerical.exists(), near(components(
                                        now.normal(), SOTTO_LAMBDA(auto I, auto at) {
                                          const auto in_cell = [&](auto cell) {
                                            return edges_to_cell(I, numerical[I], cell);
                                          };
                                          change[I](at) -= lead * mean_down(I, in_cell, at) *
                                                           potential_current(I, a, at);
                                        }))));
}

std::array<double, 2> load_gauge_error(const Mesh& mesh, const Step& step, const Potential& a,
                                       const Vector& change, const FloatField& source) {
  // It is the new level that must be solenoidal, whatever the old one's error.
  const double old_share = 1 - step.mean.weight;
  const auto [total, psi] = reduce<2, 0>(
      "potential: gauge", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double error =
            old_share * divergence(a.old, at) - divergence(a.mid, at) - divergence(change, at);
        source(at) = error;
        return values(cell_volume(at) * error, cell_volume(at) * a.electric(at));
      });
  return {total / mesh.volume(), psi / mesh.volume()};
}

std::array<double, 2> correct_potential(const Domain& domain, const Step& step,
                                        const Vector& change, const Elliptic& poisson, double shift,
                                        double resistivity, const Potential& a) {
  const double per_lead = 1 / step.lead();
  const auto sizes = reduce<0, 2>(
      "potential: correct", domain.mesh.cells(), SOTTO_LAMBDA(auto at) {
        double largest_change = 0;
        double largest = 0;
        for_axes([&](auto I) {
          const double update = change[I](at) - poisson.flux(I, at);
          largest_change = larger(largest_change, math::fabs(update));
          largest = larger(largest, math::fabs(a.mid[I](at) += update));
        });
        a.electric(at) +=
            (poisson.solution(at) - shift) * per_lead + resistivity * poisson.source(at);
        return values(largest_change, largest);
      });
  complete_potential(domain, a);
  return sizes;
}

std::array<double, 2> add_normal_change(const Domain& domain, const Field& change,
                                        const Potential& potential) {
  const Field a = potential.mid[2];
  const auto sizes = reduce_points<0, 2>(
      "potential: add", domain.mesh.cells(), SOTTO_LAMBDA(auto at) {
        return values(math::fabs(change(at)), math::fabs(a(at) += change(at)));
      });
  complete_potential(domain, potential);
  return sizes;
}

void complete_potential(const Domain& domain, const Potential& potential) {
  domain.halo.fill(HaloBatch()
                       .add(potential.mid, domain.walls.potential)
                       .add(potential.electric, domain.walls.scalar));
  if (!potential.current.exists()) return;
  for_each_near("potential: current", domain.mesh.cells(),
                components(SOTTO_LAMBDA(auto I, auto at) {
                  potential.current[I](at) = potential_current(I, potential, at);
                }));
  domain.halo.fill(potential.current, domain.walls.slip);
}

void advance_potential(const Domain& domain, TimeMean mean, const Potential& a) {
  for_each_point("advance potential", domain.mesh.cells(),
                 components(SOTTO_LAMBDA(auto I, auto at) {
                   a.old[I](at) = mean.new_level(a.old[I](at), a.mid[I](at));
                 }));
  domain.halo.fill(a.old, domain.walls.slip);
}

}  // namespace sotto
