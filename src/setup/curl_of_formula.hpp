#pragma once

// The curl of a potential that a case gives as formulas.

#include "setup/frame.hpp"

namespace sotto {

/// Adds the discrete curl to `sum`, and overwrites `edges` and `scratch`. The potential may vary
/// along a direction with one cell. If its curl does so too, the curl in the middle is added and
/// this returns false; or it throws InputError, where that would not be solenoidal in general.
[[nodiscard]] bool add_curl_of(const Frame& frame, const char* key, const VectorFormula& potential,
                               const Vector& sum, const Vector& edges, const Vector& scratch);

/// The curl's component `along` a wall, on that wall, laid out as `side`. On every rank it is empty
/// if it vanishes all over the wall.
Frame::Staging curl_on_wall(const Frame& frame, const char* key, const VectorFormula& potential,
                            int along, int side_index, const SideValues& side);

}  // namespace sotto
