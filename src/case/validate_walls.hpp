#pragma once

#include "sotto/case.hpp"

namespace sotto {

/// Throws KeyError unless the walls fit the model and each other.
void check_walls(const Case& problem);

}  // namespace sotto
