#pragma once

namespace sotto {

/// The best of several STREAM triads on arrays too large for any cache, in bytes a second.
double measure_triad();

}  // namespace sotto
