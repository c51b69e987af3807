#pragma once

#include "mesh/mesh.hpp"
#include "operators/elliptic.hpp"

namespace sotto {

/// The equation whose filter makes an update implicit in a uniform diffusion. `spread` is the
/// diffusivity times the step's lead.
void set_diffusion_equation(const Mesh& mesh, float spread, const Elliptic& equation);

}  // namespace sotto
