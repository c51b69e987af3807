#include "solvers/nodes.hpp"

namespace sotto {

double Nodes::position(int node) const {
  if (node < 0) return periodic ? positions.back() - length : 0;
  if (node >= count()) return periodic ? positions.front() + length : length;
  return positions[node];
}

double Nodes::coupling(int node) const {
  const bool closed =
      periodic ? count() == 1 : (node == 0 && !fixed[0]) || (node == count() && !fixed[1]);
  return closed || node > count() ? 0 : 1 / (position(node) - position(node - 1));
}

Nodes finest_nodes(const Mesh& mesh, int axis, bool staggered,
                   const std::array<WallRule, 2>& walls) {
  const Line& line = mesh.line(axis);
  Nodes nodes;
  nodes.length = line.length();
  nodes.periodic = line.periodic;
  for (int side = 0; side < 2 && !line.periodic; ++side) nodes.fixed[side] = walls[side].fixes();
  const bool on_walls = staggered && !line.periodic;
  const int first = on_walls && nodes.fixed[0] ? 1 : 0;
  const int end = line.cells() + (on_walls && !nodes.fixed[1] ? 1 : 0);
  double face = first * line.width(0);
  for (int i = first; i < end; face += line.width(i++)) {
    const double below = on_walls && i == 0 ? 0 : line.width(i - 1);
    const double above = i == line.cells() ? 0 : line.width(i);
    nodes.positions.push_back(staggered ? face : face + above / 2);
    nodes.widths.push_back(staggered ? (below + above) / 2 : above);
  }
  for (const int cut : mesh.cuts(axis)) nodes.cuts.push_back(cut == 0 ? 0 : cut - first);
  nodes.cuts.back() = nodes.count();
  return nodes;
}

Coarsening coarsen(const Nodes& fine, double limit) {
  Coarsening result{{{}, {}, {0}, fine.length, fine.periodic, fine.fixed}, {}};
  Nodes& coarse = result.nodes;
  for (std::size_t rank = 0; rank + 1 < fine.cuts.size(); ++rank) {
    const int end = fine.cuts[rank + 1];
    for (int node = fine.cuts[rank]; node < end;) {
      const bool pair = node + 1 < end && fine.widths[node] + fine.widths[node + 1] <= limit;
      result.first_child.push_back(node);
      double width = 0;
      double moment = 0;
      for (const int stop = node + (pair ? 2 : 1); node < stop; ++node) {
        width += fine.widths[node];
        moment += fine.widths[node] * fine.positions[node];
      }
      coarse.widths.push_back(width);
      coarse.positions.push_back(moment / width);
    }
    coarse.cuts.push_back(coarse.count());
  }
  result.first_child.push_back(fine.count());
  return result;
}

}  // namespace sotto
