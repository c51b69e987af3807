#pragma once

// A mesh on the unit box, and the host's side of its fields.

#include <functional>
#include <random>

#include "mesh/halo.hpp"
#include "support/checks.hpp"

namespace sotto {

using Point = std::array<int, 3>;
using Position = std::array<double, 3>;
using Function = std::function<double(const Position&)>;
using Curve = std::function<double(double)>;
/// A field on the host, laid out as on the device.
using HostField = std::vector<double>;

/// `map` takes equally spaced points of [0, 1] to the faces.
Line mapped_line(int cells, const Curve& map, bool periodic = true);
/// Its widest cell is about twice its narrowest.
Line smooth_line(int cells, bool periodic = true);
/// Neighbouring cells differ by up to a factor of five.
Line rough_line(int cells, bool periodic = true);

/// `line(axis)` along the first `dimensions` directions, and one cell along the others.
std::array<Line, 3> lines(int dimensions, const std::function<Line(int axis)>& line);

template <class Visit>
void on_host(const Box& box, const Visit& visit) {
  for (int k = box.begin[2]; k < box.end[2]; ++k) {
    for (int j = box.begin[1]; j < box.end[1]; ++j) {
      for (int i = box.begin[0]; i < box.end[0]; ++i) {
        visit(Point{i, j, k}, box.layout.offset(i, j, k));
      }
    }
  }
}

class TestGrid {
 public:
  explicit TestGrid(const std::array<Line, 3>& lines);

  const Mesh mesh;
  Memory memory;
  const Halo halo;

  [[nodiscard]] Position position(const Point& point, const Staggering& staggering) const;
  /// Of a point's control volume in a periodic box, found without the mesh's own metrics.
  [[nodiscard]] double volume(const Point& point, const Staggering& staggering) const;

  /// These fill the ghosts too.
  [[nodiscard]] HostField sample(const Staggering& staggering, const Function& function) const;
  /// The product of one curve for each direction with several cells; much faster than sample().
  [[nodiscard]] HostField product(const Staggering& staggering,
                                  const std::array<Curve, 3>& curves) const;
  /// Between -1 and 1.
  HostField noise();

  Field on_device(const HostField& values);

 private:
  [[nodiscard]] double coordinate(int axis, int index, bool staggered) const;

  std::array<std::vector<double>, 3> faces_;
  std::mt19937 random_{1};
};

}  // namespace sotto
