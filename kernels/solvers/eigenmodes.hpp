#pragma once

#include <vector>

#include "solvers/nodes.hpp"

namespace sotto {

/// The modes of minus the second derivative along one direction, on the host. They are orthonormal
/// under the nodes' widths. If no wall holds them, one is the constant, and its value is zero.
struct Eigenmodes {
  std::vector<double> values;
  std::vector<std::vector<double>> shapes;  ///< for each mode, at each node
};

/// Those of even cells are sines, and the others cost about 60 n^3 operations.
Eigenmodes find_eigenmodes(const Line& line, const Nodes& nodes);

}  // namespace sotto
