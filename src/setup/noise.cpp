#include "setup/noise.hpp"

#include <algorithm>
#include <cmath>

namespace sotto {
namespace {

/// By how much a difference along a line magnifies the square of a value on a face.
class Gain {
 public:
  explicit Gain(const Line& line) : line_(&line) {
    const auto [least, most] = std::minmax_element(line.widths.begin(), line.widths.end());
    const double width = *least == *most ? *least : line.length() / line.cells();
    even_ = between(width, width);
  }

  [[nodiscard]] double at(int face) const {
    return between(line_->width(face - 1), line_->width(face));
  }
  /// Were the cells of one width. If they are, it is at() to the last bit.
  [[nodiscard]] double even() const { return even_; }

 private:
  [[nodiscard]] double between(double below, double above) const {
    return line_->cells() > 1 ? 1 / (below * above) : 0;
  }

  const Line* line_;
  double even_;
};

}  // namespace

void draw_random_potential(const Frame& frame, std::uint64_t seed, int stream,
                           const Vector& edges) {
  const Mesh& mesh = frame.mesh();
  for (int component = 0; component < 3; ++component) {
    const int first = (component + 1) % 3;
    const int second = (component + 2) % 3;
    const Gain along_first(mesh.line(first));
    const Gain along_second(mesh.line(second));
    const double even = along_first.even() + along_second.even();
    const auto value = [&](const std::array<int, 3>& edge) {
      std::uint64_t bits =
          scramble(scramble(seed) + std::uint64_t{3} * stream + frame.user_axis(component));
      for (int user = 0; user < 3; ++user) {
        const int axis = frame.mesh_axis(user);
        const int index = edge[axis] % mesh.line(axis).cells();
        // With no potential along a wall, nothing passes through it.
        if (axis != component && !mesh.line(axis).periodic && index == 0) return 0.0;
        bits = scramble(bits + index);
      }
      const double gain = along_first.at(edge[first]) + along_second.at(edge[second]);
      const double weight = gain > 0 ? std::sqrt(even / gain) : 1;
      return weight * between_ones(bits);
    };
    frame.tabulate(value, edges[component]);
  }
}

}  // namespace sotto
