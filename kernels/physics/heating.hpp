#pragma once

#include "physics/flow.hpp"

namespace sotto {

/// Sets `heat` to the viscous and Joule heating and the heat source. The ghosts of `transport` must
/// follow the walls' velocity. Uses up `change`.
void update_heat(const Mesh& mesh, const Flow& f);

}  // namespace sotto
