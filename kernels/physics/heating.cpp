#include "physics/heating.hpp"

#include "mesh/loop.hpp"
#include "physics/viscous.hpp"

namespace sotto {
namespace {

template <class Viscosity, int D>
SOTTO_INLINE double viscous_heating(const Viscosity& mu, const Flow& f, Index<D> at) {
  return normal_heating(mu, f.mid.velocity, f.transport, at) + sum_over_axes([&](auto I) {
           const auto on_edge = [&](auto edge) {
             return shear_heating(I, mu, f.mid.velocity, f.transport, edge);
           };
           return edges_to_cell(I, on_edge, at);
         });
}

template <int D>
SOTTO_INLINE double square_current(const Vector& b, Index<D> at) {
  return sum_over_axes([&](auto I) {
    return edges_to_cell(
        I, [&](auto edge) { return square(curl_on_edge(I, b, edge)); }, at);
  });
}

}  // namespace

void update_heat(const Mesh& mesh, const Flow& f) {
  const double to_internal_energy = f.fluid.compressibility * (f.fluid.gamma - 1);
  const double viscous = to_internal_energy * f.fluid.viscosity;
  const double joule = to_internal_energy * f.fluid.resistivity * f.fluid.magnetism;
  const bool has_source = f.forcing.heat_source.exists();
  if (!has_source && viscous == 0 && joule == 0) return;
  for_each(
      "heating", mesh.cells(),
      when(
          !has_source, SOTTO_LAMBDA(auto at) { f.heat(at) = 0; }),
      when(
          has_source, SOTTO_LAMBDA(auto at) { f.heat(at) = f.forcing.heat_source(at); }),
      when(
          viscous > 0 && !f.viscosity.exists(),
          SOTTO_LAMBDA(auto at) { f.heat(at) += viscous * viscous_heating(Uniform{}, f, at); }),
      when(
          viscous > 0 && f.viscosity.exists(),
          SOTTO_LAMBDA(auto at) { f.heat(at) += viscous * viscous_heating(f.viscosity, f, at); }),
      when(
          joule > 0,
          SOTTO_LAMBDA(auto at) { f.heat(at) += joule * square_current(f.mid.field, at); }));
}

}  // namespace sotto
