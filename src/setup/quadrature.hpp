#pragma once

#include <functional>
#include <optional>

namespace sotto {

/// The mean of a function between two points, to round-off, also across a kink or a jump. Nothing
/// if it is singular there.
std::optional<double> mean_between(const std::function<double(double)>& function, double begin,
                                   double end);

}  // namespace sotto
