#include "equations/diffusion.hpp"

namespace sotto {

double stiffness(const Mesh& mesh, double lead, double diffusivity) {
  double finest = 0;
  for (int axis = 0; axis < mesh.dimensions(); ++axis) {
    const double highest_wavenumber = mesh.line(axis).wide ? 7.0 / 3 : 2;
    finest += square(highest_wavenumber) / square(mesh.narrowest_cell(axis));
  }
  return lead * diffusivity * finest;
}

bool can_ring(const Mesh& mesh, double dt, double diffusivity) {
  return stiffness(mesh, dt / 2, diffusivity) > 1.5;
}

VectorDiffusion::VectorDiffusion(const SolverContext& context, Staggering (*place)(int),
                                 const VectorRules& walls, AxisSet axes, bool uniform)
    : axes_(axes) {
  solvers_.reserve(3);
  // On even cells with no walls, all components then have one equation.
  bool alike = uniform && !context.mesh.has_walls();
  for (int axis = 0; axis < 3; ++axis) alike = alike && context.mesh.line(axis).even();
  for (int axis = axes.begin; axis < (alike ? axes.begin + 1 : axes.end); ++axis)
    solvers_.emplace_back(context, place(axis), walls[axis]);
}

void VectorDiffusion::filter(const Vector& update, double reduction) {
  for (int axis = axes_.begin; axis < axes_.end; ++axis)
    (*this)[axis].filter(update[axis], reduction);
}

}  // namespace sotto
