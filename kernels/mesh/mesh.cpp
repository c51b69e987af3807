#include "mesh/mesh.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace sotto {

double Line::width(int cell) const {
  return widths[periodic ? (cell % cells() + cells()) % cells() : std::clamp(cell, 0, cells() - 1)];
}

double Line::length() const {
  return static_cast<double>(std::accumulate(widths.begin(), widths.end(), 0.0L));
}

bool Line::even() const {
  return std::all_of(widths.begin(), widths.end(), [&](double one) { return one == widths[0]; });
}

Mesh::Mesh(std::array<Line, 3> lines, const std::array<int, 3>& ranks, Memory::Use use)
    : lines_(std::move(lines)),
      team_(use == Memory::counting ? Team::alone() : Team()),
      memory_(use) {
  decompose(ranks);
  const int dimensions = lines_[2].cells() > 1 ? 3 : (lines_[1].cells() > 1 ? 2 : 1);
  int points[3];
  for (int axis = 0; axis < 3; ++axis) {
    cells_.end[axis] = cuts_[axis][place_[axis] + 1] - first_cell(axis);
    // Points on a high wall need a ghost layer of their own.
    points[axis] = cells_.end[axis] + (touches_wall(axis, 1) ? 1 : 0);
    narrowest_[axis] = *std::min_element(lines_[axis].widths.begin(), lines_[axis].widths.end());
    if (axis < dimensions) volume_ *= lines_[axis].length();
    if (axis < dimensions) longest_ = std::max(longest_, lines_[axis].length());
  }
  // Wide kernels read as far along every axis, though beside a wall they give that no weight.
  const bool wide = lines_[0].wide || lines_[1].wide || lines_[2].wide;
  cells_.layout = padded_layout(dimensions, points, wide ? wide_reach : 1);
  for (int axis = 0; axis < 3; ++axis) cells_.layout.far[axis] = lines_[axis].wide ? 1 : 0;
  cells_.team = &team_;
  tabulate_metrics();
}

void Mesh::decompose(const std::array<int, 3>& ranks) {
  int stride = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const int blocks = ranks[axis];
    // Multigrid merges pairs within a block, and a cell left over costs a fifth more iterations.
    const int pairs = lines_[axis].cells() / 2;
    for (std::int64_t block = 0; block < blocks; ++block) {
      cuts_[axis].push_back(2 * static_cast<int>(pairs * block / blocks));
    }
    cuts_[axis].push_back(lines_[axis].cells());
    place_[axis] = team_.rank() / stride % blocks;
    for (int side = 0; side < 2; ++side) {
      const int beyond = place_[axis] + 2 * side - 1;
      int& neighbour = neighbours_.rank[axis][side];
      if (!lines_[axis].periodic && (beyond < 0 || beyond == blocks)) {
        neighbour = Neighbours::wall;
      } else if (blocks > 1) {
        neighbour = team_.rank() + ((beyond + blocks) % blocks - place_[axis]) * stride;
      }
    }
    stride *= blocks;
  }
}

void Mesh::tabulate_metrics() {
  Layout& layout = cells_.layout;
  std::vector<double> table(layout.arrange_metrics(Metric::count, cells_.end));
  for (int axis = 0; axis < layout.dimensions; ++axis) {
    const Line& line = lines_[axis];
    const double far = layout.far[axis] / 16;
    const std::array<double, 4> weights{-far, 0.5 + far, 0.5 + far, -far};
    const auto spacing_at = [&](int face) {
      const double near = line.width(face - 1) + line.width(face);
      return near / 2 + far * (near - (line.width(face - 2) + line.width(face + 1)));
    };
    for (int i = -wide_reach; i <= cells_.end[axis] + wide_reach; ++i) {
      const int cell = first_cell(axis) + i;
      const double width = line.width(cell);
      const double spacing = spacing_at(cell);
      for (int n = 0; n < 4; ++n) {
        table[layout.metric_offset(Metric::shares_of_cells + n, axis, i)] =
            weights[n] * (line.width(cell - 2 + n) / spacing);
        table[layout.metric_offset(Metric::shares_of_faces + n, axis, i)] =
            weights[n] * (spacing_at(cell - 1 + n) / width);
      }
      table[layout.metric_offset(Metric::width, axis, i)] = width;
      table[layout.metric_offset(Metric::spacing, axis, i)] = spacing;
      table[layout.metric_offset(Metric::inverse_width, axis, i)] = 1 / width;
      table[layout.metric_offset(Metric::inverse_spacing, axis, i)] = 1 / spacing;
      table[layout.metric_offset(Metric::upper_share, axis, i)] = width / (2 * spacing);
      const bool on_wall = !lines_[axis].periodic && (cell == 0 || cell == lines_[axis].cells());
      table[layout.metric_offset(Metric::owned_width, axis, i)] = i < cells_.end[axis] ? width : 0;
      table[layout.metric_offset(Metric::owned_spacing, axis, i)] = on_wall ? spacing / 2 : spacing;
    }
  }
  layout.metrics = memory_.copy_of("metrics", table);
}

Box Mesh::owned(const Staggering& staggering) const {
  Box box = cells_;
  for (int axis = 0; axis < 3; ++axis) {
    if (staggering[axis] && touches_wall(axis, 1)) ++box.end[axis];
  }
  return box;
}

Box Mesh::on_wall(const Box& box, int axis, int side) const {
  Box wall = box.layer(axis, side * cells_.end[axis]);
  if (!touches_wall(axis, side)) wall.end[axis] = wall.begin[axis];
  return wall;
}

bool Mesh::has_walls() const {
  return std::any_of(lines_.begin(), lines_.end(), [](const Line& line) { return !line.periodic; });
}

double Mesh::narrowest_cell() const {
  return *std::min_element(narrowest_.begin(), narrowest_.begin() + dimensions());
}

}  // namespace sotto
