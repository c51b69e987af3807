#include "physics/heating.hpp"

#include "mesh/loop.hpp"
#include "physics/viscous.hpp"

namespace sotto {
namespace {

/// The cell whose highest corner this is. Like the corner's edges, it needs nothing from above.
template <class At>
SOTTO_INLINE At cell_below(At corner) {
  return down(X{}, down(Y{}, down(Z{}, corner)));
}

}  // namespace

void update_heat(const Mesh& mesh, const Conditions& now, const Gas& gas,
                 const Transport& transport, const MagneticField& field, const Vector& edge_heat,
                 const Field& heat) {
  const double to_internal_energy = now.fluid.compressibility * (now.fluid.gamma - 1);
  const double viscous = to_internal_energy * now.fluid.viscosity;
  const double joule = to_internal_energy * now.fluid.resistivity * now.fluid.magnetism;
  const double damping = now.step.damped ? to_internal_energy : 0;

  // Four cells share each edge, so a second pass costs less than finding its heat four times.
  const Vector& u = gas.mid.velocity;
  const bool uniform = !transport.viscosity.exists();
  for_each(
      "heating: dissipate", mesh.reach(),
      when(
          uniform,
          SOTTO_LAMBDA(auto at) {
            heat(cell_below(at)) =
                viscous * normal_heating(Uniform{}, u, transport.velocity, cell_below(at));
          }),
      when(
          !uniform,
          SOTTO_LAMBDA(auto at) {
            heat(cell_below(at)) = viscous * normal_heating(transport.viscosity, u,
                                                            transport.velocity, cell_below(at));
          }),
      when(uniform, components(
                        now.normal(),
                        SOTTO_LAMBDA(auto I, auto at) {
                          edge_heat[I](at) =
                              viscous * shear_heating(I, Uniform{}, u, transport.velocity, at) +
                              joule * square(curl_on_edge(I, field.mid, at));
                        })),
      when(!uniform, components(
                         now.normal(), SOTTO_LAMBDA(auto I, auto at) {
                           edge_heat[I](at) = viscous * shear_heating(I, transport.viscosity, u,
                                                                      transport.velocity, at) +
                                              joule * square(curl_on_edge(I, field.mid, at));
                         })));
  collect_edge_heat(mesh, now.normal(), edge_heat, heat);
  if (damping == 0) return;
  for_each(
      "heating: damping", mesh.cells(),
      SOTTO_LAMBDA(auto at) { heat(at) += damping * damping_loss(now, gas, field, at); });
}

void collect_edge_heat(const Mesh& mesh, AxisSet axes, const Vector& edge_heat, const Field& heat) {
  for_each(
      "heating: collect", mesh.cells(),
      components(
          axes, SOTTO_LAMBDA(auto I, auto at) { heat(at) += edges_to_cell(I, edge_heat[I], at); }));
}

}  // namespace sotto
