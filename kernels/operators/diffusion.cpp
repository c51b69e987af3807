#include "operators/diffusion.hpp"

#include "mesh/loop.hpp"

namespace sotto {

void set_diffusion_equation(const Mesh& mesh, float spread, const Elliptic& equation) {
  const int dimensions = mesh.dimensions();
  for_each_point(
      "diffusion equation", mesh.closure(), SOTTO_LAMBDA(auto at) { equation.absorption(at) = 1; },
      components(SOTTO_LAMBDA(auto I, auto at) {
        if (I < dimensions) equation.diffusivity[I](at) = spread;
      }));
}

}  // namespace sotto
