#pragma once

#include "sotto/case.hpp"

namespace sotto {

/// Throws KeyError unless each key and constant, taken alone, has a value that it may take.
void check_ranges(const Case& problem);

}  // namespace sotto
