#include "grid.hpp"

namespace sotto {

Line mapped_line(int cells, const Curve& map, bool periodic) {
  Line line{{}, periodic};
  for (int i = 0; i < cells; ++i) {
    line.widths.push_back(map((i + 1.0) / cells) - map(1.0 * i / cells));
  }
  return line;
}

Line smooth_line(int cells, bool periodic) {
  return mapped_line(
      cells, [](double s) { return s - 0.3 * std::sin(2 * pi * s) / (2 * pi); }, periodic);
}

Line rough_line(int cells, bool periodic) {
  std::mt19937 random(cells);
  Line line{std::vector<double>(cells), periodic};
  for (double& width : line.widths) width = std::uniform_real_distribution(1.0, 5.0)(random);
  const double length = line.length();
  for (double& width : line.widths) width /= length;
  return line;
}

std::array<Line, 3> lines(int dimensions, const std::function<Line(int axis)>& line) {
  std::array<Line, 3> all;
  for (int axis = 0; axis < dimensions; ++axis) all[axis] = line(axis);
  return all;
}

TestGrid::TestGrid(const std::array<Line, 3>& lines)
    : mesh(lines), halo(mesh.cells(), mesh.neighbours(), memory) {
  for (int axis = 0; axis < 3; ++axis) {
    faces_[axis] = {-lines[axis].width(-1)};
    for (int cell = -1; cell <= lines[axis].cells(); ++cell) {
      faces_[axis].push_back(faces_[axis].back() + lines[axis].width(cell));
    }
  }
}

double TestGrid::coordinate(int axis, int index, bool staggered) const {
  if (axis >= mesh.dimensions()) return 0;
  const std::vector<double>& faces = faces_[axis];
  return staggered ? faces[index + 1] : (faces[index + 1] + faces[index + 2]) / 2;
}

Position TestGrid::position(const Point& point, const Staggering& staggering) const {
  return {coordinate(0, point[0], staggering[0]), coordinate(1, point[1], staggering[1]),
          coordinate(2, point[2], staggering[2])};
}

double TestGrid::volume(const Point& point, const Staggering& staggering) const {
  double size = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const Line& line = mesh.line(axis);
    size *= (line.width(point[axis]) + line.width(point[axis] - (staggering[axis] ? 1 : 0))) / 2;
  }
  return size;
}

HostField TestGrid::sample(const Staggering& staggering, const Function& function) const {
  HostField values(mesh.layout().size);
  on_host(mesh.cells().grown(1, 1), [&](const Point& point, std::ptrdiff_t offset) {
    values[offset] = function(position(point, staggering));
  });
  return values;
}

HostField TestGrid::product(const Staggering& staggering,
                            const std::array<Curve, 3>& curves) const {
  std::array<std::vector<double>, 3> factors;
  for (int axis = 0; axis < 3; ++axis) {
    for (int i = -1; i <= mesh.line(axis).cells(); ++i) {
      const bool resolved = axis < mesh.dimensions();
      factors[axis].push_back(resolved ? curves[axis](coordinate(axis, i, staggering[axis])) : 1);
    }
  }
  const double* x = &factors[0][1];
  const double* y = &factors[1][1];
  const double* z = &factors[2][1];
  HostField values(mesh.layout().size);
  on_host(mesh.cells().grown(1, 1), [&](const Point& point, std::ptrdiff_t offset) {
    values[offset] = x[point[0]] * y[point[1]] * z[point[2]];
  });
  return values;
}

HostField TestGrid::noise() {
  HostField values(mesh.layout().size);
  for (double& value : values) value = 2.0 * random_() / std::mt19937::max() - 1;
  return values;
}

Field TestGrid::on_device(const HostField& values) { return {memory.copy_of("test", values)}; }

}  // namespace sotto
