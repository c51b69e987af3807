#include "physics/dissipation.hpp"

#include "mesh/loop.hpp"

namespace sotto {
namespace {

/// The work of gravity on the part of the mass flux that the velocity does not carry.
struct Sinking {
  Vector mass_flux, weight, velocity, gravity;

  explicit Sinking(const Dissipated& what)
      : mass_flux(what.transport.mass_flux),
        weight(what.transport.weight),
        velocity(what.transport.velocity),
        gravity(what.gravity) {}

  template <int N, class At>
  SOTTO_INLINE auto operator()(Axis<N> I, At at) const {
    return if_resolved(I, at,
                       (mass_flux[I](at) - weight[I](at) * velocity[I](at)) * gravity[I](at));
  }
};

std::array<double, 2> diffusive_heating(const Mesh& mesh, const Dissipation& dissipation,
                                        const Vector& u, const Vector& b) {
  return reduce_near<2, 0>(
      "exchange: numerical", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const auto normal = [&](auto I) { return dissipation.normal_heating(I, u, at); };
        const auto shear = [&](auto I) { return dissipation.shear_heating(I, u, at); };
        const auto ohmic = [&](auto I) {
          return dissipation.resistivity[I](at) * square(curl_on_edge(I, b, at));
        };
        return values(cell_volume(at) * sum_over_axes(normal) + integrand_on_edges(shear, at),
                      integrand_on_edges(ohmic, at));
      });
}

}  // namespace

void add_numerical_heat(const Mesh& mesh, const Conditions& now, const Dissipation& dissipation,
                        const Dissipated& what, const Vector& edge_heat, const Field& heat) {
  const double to_internal_energy = now.fluid.compressibility * (now.fluid.gamma - 1);
  const double magnetism = now.fluid.magnetism;
  const Vector& u = what.transport.velocity;
  const Vector& b = what.field;
  const FloatVector& resistivity = dissipation.resistivity;
  const Sinking sinking(what);
  const bool stresses = dissipation.exists();
  if (stresses)
    for_each_near("dissipation: edges", mesh.closure(),
                  components(
                      now.normal(),
                      SOTTO_LAMBDA(auto I, auto at) {
                        edge_heat[I](at) = dissipation.shear_heating(I, u, at);
                      }),
                  when(magnetism > 0, components(
                                          now.normal(), SOTTO_LAMBDA(auto I, auto at) {
                                            edge_heat[I](at) += magnetism * resistivity[I](at) *
                                                                square(curl_on_edge(I, b, at));
                                          })));
  for_each("dissipation: heat", mesh.cells(),
           when(stresses, near(SOTTO_LAMBDA(auto at) {
                  heat(at) += to_internal_energy * sum_over_axes([&](auto I) {
                                return dissipation.normal_heating(I, u, at);
                              });
                })),
           when(stresses, near(components(
                              now.normal(),
                              SOTTO_LAMBDA(auto I, auto at) {
                                heat(at) += to_internal_energy * edges_to_cell(I, edge_heat[I], at);
                              }))),
           when(
               what.gravity.exists(), SOTTO_LAMBDA(auto at) {
                 heat(at) += to_internal_energy * sum_over_axes([&](auto I) {
                               return volume_mean_up(
                                   I, [&](auto face) { return sinking(I, face); }, at);
                             });
               }));
}

NumericalHeating measure_numerical_heating(const Mesh& mesh, const Conditions& now,
                                           const Dissipation& dissipation, const Dissipated& what) {
  NumericalHeating heating;
  if (dissipation.exists()) {
    const auto [viscous, joule] =
        diffusive_heating(mesh, dissipation, what.transport.velocity, what.field);
    heating = {viscous / mesh.volume(), now.fluid.magnetism * joule / mesh.volume()};
  }
  if (!dissipation.mixes() || !what.gravity.exists()) return heating;
  const Sinking sinking(what);
  const auto [work] = reduce_near<1, 0>(
      "exchange: sinking", mesh.cells(), SOTTO_LAMBDA(auto at) {
        return values(integrand_on_faces([&](auto I) { return sinking(I, at); }, at));
      });
  heating.sinking = work / mesh.volume();
  return heating;
}

}  // namespace sotto
