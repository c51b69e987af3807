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
  Kokkos::Array<std::ptrdiff_t, 3> steps{};
  for (int axis = 0; axis < mesh.dimensions(); ++axis)
    steps[axis] = staggering[axis] ? mesh.layout().stride(axis) : 0;
  for_each_point(
      "average to cells", mesh.cells(), SOTTO_LAMBDA(auto at) {
        double sum = 0;
        for (int n = 0; n < 8; ++n)
          sum += f.values(at.offset + n % 2 * steps[0] + n / 2 % 2 * steps[1] + n / 4 * steps[2]);
        result(at) = sum / 8;
      });
}

}  // namespace sotto
