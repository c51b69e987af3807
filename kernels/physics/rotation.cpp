#include "physics/rotation.hpp"

#include "mesh/loop.hpp"

namespace sotto {

void turn_update(const Mesh& mesh, AxisSet axes, const Spin& spin, double weight,
                 const Vector& update, const Vector& turned, const Vector& stride,
                 const Vector& sum) {
  for_each("rotation: turn", mesh.cells(),
           components(
               axes, SOTTO_LAMBDA(auto I, auto at) {
                 const double force = turned[I](at) =
                     coriolis_force(I, spin, Uniform{}, update, at);
                 sum[I](at) += stride[I](at) = weight * force + (weight - 1) * stride[I](at);
               }));
}

double load_compression(const Mesh& mesh, const Vector& update, const FloatField& source) {
  const auto [total] = reduce<1, 0>(
      "rotation: divergence", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double compression = -divergence(update, at);
        source(at) = compression;
        return values(cell_volume(at) * compression);
      });
  return total / mesh.volume();
}

double blend_projected(const Mesh& mesh, AxisSet axes, const Elliptic& equation, double mobility,
                       double weight, const Vector& update, const Vector& result) {
  // In a planar flow the third component holds nothing.
  const double along_z = axes.has(2) ? weight : 0;
  return reduce<1, 0>(
      "rotation: project", mesh.cells(), SOTTO_LAMBDA(auto at) {
        return values(integrand_on_faces(
            [&](auto I) {
              const double projected = update[I](at) - mobility * equation.flux(I, at);
              return square(result[I](at) = (I == 2 ? along_z : weight) * projected +
                                            (1 - weight) * result[I](at));
            },
            at));
      })[0];
}

}  // namespace sotto
