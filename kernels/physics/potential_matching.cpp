// What ties the vector potential to the field: at walls, and everywhere at the start.

#include "mesh/loop.hpp"
#include "physics/lorentz.hpp"
#include "physics/potential.hpp"

namespace sotto {
namespace {

/// A component on the faces across I, averaged to the edges along I.
template <int N, class At>
SOTTO_INLINE double face_to_edge(Axis<N> I, const Vector& v, At at) {
  return cells_to_edge(
      I, [&](auto cell) { return mean_up(I, v[I], cell); }, at);
}

}  // namespace

void match_potential_to_walls(const Domain& domain, const Potential& potential,
                              const Vector& field) {
  const Mesh& mesh = domain.mesh;
  for (int axis = 0; axis < mesh.dimensions(); ++axis) {
    for (int side = 0; side < 2; ++side) {
      if (!mesh.touches_wall(axis, side)) continue;
      // With no A through the wall, the field along it is the normal derivative of the rest of A.
      const SideValues for_previous = domain.walls.potential[(axis + 2) % 3][axis][side].offset;
      const SideValues for_next = domain.walls.potential[(axis + 1) % 3][axis][side].offset;
      const double outward = 2 * side - 1;
      const Box wall = mesh.owned(at_corners).layer(axis, side * mesh.cells().end[axis]);
      for_each("potential: walls", wall, components(SOTTO_LAMBDA(auto I, auto at) {
                 if (I == axis) return;
                 const double step = outward * at.metric(Metric::spacing, axis) *
                                     (face_to_edge(I, field, at) - potential.uniform_field[I]);
                 if (I == (axis + 1) % 3) for_previous(at) = -step;
                 if (I == (axis + 2) % 3) for_next(at) = step;
               }));
    }
  }
}

void potential_mismatch(const Mesh& mesh, const Potential& potential, const Vector& field,
                        const Vector& result) {
  for_each("potential: mismatch", mesh.cells(), components(SOTTO_LAMBDA(auto I, auto at) {
             const auto missing = [&](auto J, auto edge) {
               return face_to_edge(J, field, edge) - potential_field(J, potential, edge);
             };
             result[I](at) = curl_of(I, missing, at);
           }));
}

}  // namespace sotto
