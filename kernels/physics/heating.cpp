#include "physics/heating.hpp"

#include "mesh/loop.hpp"
#include "physics/viscous.hpp"

namespace sotto {
namespace {

/// The cell whose highest corner this is. Like the corner's edges, it needs nothing from above.
template <int D>
SOTTO_INLINE Index<D> cell_below(Index<D> corner) {
  return down(X{}, down(Y{}, down(Z{}, corner)));
}

}  // namespace

void update_heat(const Mesh& mesh, const Flow& f) {
  const double to_internal_energy = f.fluid.compressibility * (f.fluid.gamma - 1);
  const double viscous = to_internal_energy * f.fluid.viscosity;
  const double joule = to_internal_energy * f.fluid.resistivity * f.fluid.magnetism;
  const bool has_source = f.forcing.heat_source.exists();
  const double damping = f.step.damped ? to_internal_energy : 0;
  if (!has_source && viscous == 0 && joule == 0 && damping == 0) return;

  // Four cells share each edge, so a second pass costs less than finding its heat four times.
  const Vector& edge_heat = f.change;
  const Vector& u = f.mid.velocity;
  const bool uniform = !f.viscosity.exists();
  for_each("heating: dissipate", mesh.closure(),
           when(
               uniform,
               SOTTO_LAMBDA(auto at) {
                 f.heat(cell_below(at)) =
                     viscous * normal_heating(Uniform{}, u, f.transport, cell_below(at));
               }),
           when(
               !uniform,
               SOTTO_LAMBDA(auto at) {
                 f.heat(cell_below(at)) =
                     viscous * normal_heating(f.viscosity, u, f.transport, cell_below(at));
               }),
           when(uniform, components(
                             f.normal(),
                             SOTTO_LAMBDA(auto I, auto at) {
                               edge_heat[I](at) =
                                   viscous * shear_heating(I, Uniform{}, u, f.transport, at) +
                                   joule * square(curl_on_edge(I, f.mid.field, at));
                             })),
           when(!uniform, components(
                              f.normal(), SOTTO_LAMBDA(auto I, auto at) {
                                edge_heat[I](at) =
                                    viscous * shear_heating(I, f.viscosity, u, f.transport, at) +
                                    joule * square(curl_on_edge(I, f.mid.field, at));
                              })));
  for_each(
      "heating: collect", mesh.cells(),
      components(
          f.normal(),
          SOTTO_LAMBDA(auto I, auto at) { f.heat(at) += edges_to_cell(I, edge_heat[I], at); }),
      when(
          has_source, SOTTO_LAMBDA(auto at) { f.heat(at) += f.forcing.heat_source(at); }),
      when(
          damping > 0, SOTTO_LAMBDA(auto at) { f.heat(at) += damping * damping_loss(f, at); }));
}

}  // namespace sotto
