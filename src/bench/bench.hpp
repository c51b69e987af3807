#pragma once

#include "run/profile.hpp"
#include "sotto/simulation.hpp"

namespace sotto {

/// Takes `steps` steps of a case with a stopwatch, after a few to let the first guesses settle, and
/// then a few more with the profiler. Writes no files. Needs a live Runtime.
Profile benchmark(const Case& problem, int warm_up_steps, int steps, const Split& split);

}  // namespace sotto
