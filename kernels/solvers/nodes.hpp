#pragma once

#include <array>
#include <vector>

#include "mesh/halo.hpp"

namespace sotto {

/// The unknowns of an elliptic equation along one direction of the whole grid, on one level.
struct Nodes {
  std::vector<double> positions;  ///< from the low end
  std::vector<double> widths;     ///< of their control volumes
  std::vector<int> cuts;          ///< where each rank's nodes begin, and then their number
  double length = 0;
  bool periodic = true;
  std::array<bool, 2> fixed{};  ///< the solution is zero on that wall; otherwise its gradient is

  [[nodiscard]] int count() const { return static_cast<int>(widths.size()); }
  /// Nodes -1 and count() are the periodic images, or the walls.
  [[nodiscard]] double position(int node) const;
  /// One over the distance from the node below; zero where nothing flows between them.
  [[nodiscard]] double coupling(int node) const;
};

/// The nodes of a quantity with that staggering. Points on a wall that fixes them are left out.
Nodes finest_nodes(const Mesh& mesh, int axis, bool staggered,
                   const std::array<WallRule, 2>& walls);

struct Coarsening {
  Nodes nodes;
  std::vector<int> first_child;  ///< of each coarse node, and then the number of fine nodes
};

/// Merges pairs of neighbours that are together no wider than `limit`, and leaves wide nodes alone.
/// Thin cells thus catch up before the others coarsen, so a point smoother serves on any stretching
/// or aspect ratio, and any count works.
Coarsening coarsen(const Nodes& fine, double limit);

}  // namespace sotto
