#include "diagnostics/derived.hpp"

#include "mesh/loop.hpp"
#include "operators/calculus.hpp"

namespace sotto {

void compute_temperature(const Mesh& mesh, const Fluid& fluid, const State& state,
                         const Field& result) {
  for_each_point(
      "temperature", mesh.cells(),
      SOTTO_LAMBDA(auto at) { result(at) = state.total_pressure(fluid, at) / state.density(at); });
}

void average_to_cells(const Mesh& mesh, const Vector& v, int axis, const Field& result) {
  for_each("average to cells", mesh.cells(), components(SOTTO_LAMBDA(auto I, auto at) {
             if (I == axis) result(at) = mean_up(I, v[I], at);
           }));
}

void curl_in_cells(const Mesh& mesh, const Vector& v, int axis, const Field& result) {
  for_each("curl in cells", mesh.cells(), components(SOTTO_LAMBDA(auto I, auto at) {
             if (I != axis) return;
             const auto on_edge = [&](auto edge) { return curl_on_edge(I, v, edge); };
             const auto on_face = [&](auto face) { return mean_up(next(I), on_edge, face); };
             result(at) = mean_up(next(next(I)), on_face, at);
           }));
}

void average_corners(const Mesh& mesh, const Staggering& staggering, const Field& f,
                     const Field& result) {
  const Kokkos::Array<bool, 3> staggered{{staggering[0], staggering[1], staggering[2]}};
  for_each(
      "average to cells", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const auto along = [&](auto I, const auto& g, auto point) {
          return staggered[int{I}] ? mean_up(I, g, point) : g(point);
        };
        const auto rows = [&](auto point) { return along(X{}, f, point); };
        const auto planes = [&](auto point) { return along(Y{}, rows, point); };
        result(at) = along(Z{}, planes, at);
      });
}

}  // namespace sotto
