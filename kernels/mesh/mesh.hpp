#pragma once

#include <array>
#include <vector>

#include "mesh/field.hpp"
#include "mesh/team.hpp"

namespace sotto {

/// One direction of the whole grid.
struct Line {
  std::vector<double> widths{1.0};
  bool periodic = true;
  bool open = false;  ///< fluid may pass its high end
  bool wide = false;  ///< of fourth order; its widths are then the wide differences of the faces

  [[nodiscard]] int cells() const { return static_cast<int>(widths.size()); }
  /// Cells beyond the ends are the periodic neighbours, or mirror images at a wall.
  [[nodiscard]] double width(int cell) const;
  [[nodiscard]] double length() const;
  /// All cells have one width.
  [[nodiscard]] bool even() const;
};

/// Along which directions a quantity sits on the cell's low boundary rather than at its centre.
using Staggering = std::array<bool, 3>;
inline constexpr Staggering in_cells{false, false, false};
inline constexpr Staggering at_corners{true, true, true};
constexpr Staggering on_faces(int axis) { return {axis == 0, axis == 1, axis == 2}; }
constexpr Staggering on_edges(int axis) { return {axis != 0, axis != 1, axis != 2}; }

/// What lies beyond each side of a rank's block: another rank, the block's own far side, or a wall.
struct Neighbours {
  static constexpr int wall = -1;
  static constexpr int itself = -2;
  int rank[3][2] = {{itself, itself}, {itself, itself}, {itself, itself}};
};

/// This rank's block of a Cartesian grid. Directions with one cell must come last.
class Mesh {
 public:
  /// `ranks` says into how many blocks each direction is cut. A mesh that only counts its
  /// memory is the whole grid, on every rank.
  explicit Mesh(std::array<Line, 3> lines, const std::array<int, 3>& ranks = {1, 1, 1},
                Memory::Use use = Memory::allocating);

  [[nodiscard]] const Line& line(int axis) const { return lines_[axis]; }
  [[nodiscard]] const Layout& layout() const { return cells_.layout; }
  [[nodiscard]] int dimensions() const { return layout().dimensions; }
  [[nodiscard]] double bytes() const { return memory_.bytes(); }
  [[nodiscard]] const Team& team() const { return team_; }
  [[nodiscard]] const Neighbours& neighbours() const { return neighbours_; }

  /// The block's cells, each with its low faces and edges.
  [[nodiscard]] const Box& cells() const { return cells_; }
  /// The same and one layer more: every face and edge that bounds a cell of the block.
  [[nodiscard]] Box closure() const { return cells_.grown(0, 1); }
  /// Every face and edge that the cells' stencils reach. At second order that is the closure.
  [[nodiscard]] Box reach() const { return cells_.grown({0, 1}, {1, 2}); }
  /// Some direction is of fourth order.
  [[nodiscard]] bool wide() const { return layout().wide(); }
  /// The points of that staggering which this rank owns: on a high wall, one more than cells.
  [[nodiscard]] Box owned(const Staggering& staggering) const;
  /// The cells, and the faces of any opening at a high end: wherever the fluid may move.
  [[nodiscard]] Box moving() const {
    return owned({lines_[0].open, lines_[1].open, lines_[2].open});
  }
  /// The layer of `box` that lies on a wall; empty if this rank does not touch that.
  [[nodiscard]] Box on_wall(const Box& box, int axis, int side) const;

  /// Where the blocks begin along an axis, and then the number of cells.
  [[nodiscard]] const std::vector<int>& cuts(int axis) const { return cuts_[axis]; }
  /// Which of those blocks this is.
  [[nodiscard]] int place(int axis) const { return place_[axis]; }
  [[nodiscard]] int first_cell(int axis) const { return cuts_[axis][place_[axis]]; }

  [[nodiscard]] bool touches_wall(int axis, int side) const {
    return neighbours_.rank[axis][side] == Neighbours::wall;
  }
  [[nodiscard]] bool has_walls() const;

  /// The whole grid's, over the directions that have several cells.
  [[nodiscard]] double volume() const { return volume_; }
  [[nodiscard]] double narrowest_cell(int axis) const { return narrowest_[axis]; }
  [[nodiscard]] double narrowest_cell() const;
  [[nodiscard]] double longest_side() const { return longest_; }

 private:
  void decompose(const std::array<int, 3>& ranks);
  void tabulate_metrics();

  std::array<Line, 3> lines_;
  Team team_;
  Neighbours neighbours_;
  std::array<std::vector<int>, 3> cuts_;
  std::array<int, 3> place_{};
  Box cells_;
  double volume_ = 1;
  double longest_ = 0;
  std::array<double, 3> narrowest_{};
  Memory memory_;
};

}  // namespace sotto
