#pragma once

// The larger groups of rules, one file each. They throw KeyError.

#include "sotto/case.hpp"

namespace sotto {

void check_walls(const Case& problem);
/// The names of scalars, probes, planes and means. It needs no other check before it.
void check_names(const Case& problem);
/// Scalars, a prescribed flow, a random force, and what enters Ohm's law.
void check_driving(const Case& problem);
/// Statistics, probes and planes.
void check_records(const Case& problem);

}  // namespace sotto
