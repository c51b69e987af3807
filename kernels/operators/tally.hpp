#pragma once

#include <array>

#include "mesh/mesh.hpp"

namespace sotto {

/// Three maxima that a kernel has found. Where a reduction stalls the device, the kernel leaves its
/// values in fields instead, and the next one that reduces anyway takes them along.
struct Tally {
  Vector pending;  ///< exists until the maxima are known
  std::array<double, 3> maxima{};

  /// Finds the maxima now, if nobody has.
  void settle(const Mesh& mesh);
};

}  // namespace sotto
