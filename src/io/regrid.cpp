#include "io/regrid.hpp"

#include <algorithm>
#include <cmath>

namespace sotto {
namespace {

using Values = std::vector<double>;

/// Points that follow each other both in the source and in a window on it.
struct Span {
  std::int64_t in_source, in_window, count;
};

/// The old cells of a direction that some new points depend on. It may wrap around.
struct Window {
  std::vector<Span> spans;
  std::int64_t points = 0;
  Values from, to;  ///< the old faces within it, and the new ones; empty if the grids agree
};

/// The cell that holds a position, or else the nearest.
std::int64_t cell_at(const Values& faces, double position) {
  return std::upper_bound(faces.begin() + 1, faces.end() - 1, position) - faces.begin() - 1;
}

Window window_for(const LinePair& line, bool on_faces, std::int64_t begin, std::int64_t count) {
  if (line.from == line.to) return {{{begin, 0, count}}, count, {}, {}};
  Window window;
  window.to.assign(line.to.begin() + begin, line.to.begin() + begin + count + (on_faces ? 0 : 1));
  constexpr std::int64_t margin = 2;
  const std::int64_t cells = line.cells_from();
  std::int64_t first = cell_at(line.from, window.to.front()) - margin;
  std::int64_t last = cell_at(line.from, window.to.back()) + 1 + margin;
  if (!line.periodic) {
    first = std::max<std::int64_t>(first, 0);
    last = std::min(last, cells);
  }
  const double period = line.from.back() - line.from.front();
  for (std::int64_t face = first; face <= last; ++face) {
    const std::int64_t index = line.periodic ? (face + margin * cells) % cells : face;
    const std::int64_t turns = (face - index) / cells;
    window.from.push_back(line.from[index] + period * turns);
    if (face == last && !on_faces) break;
    if (window.spans.empty() || index == 0) window.spans.push_back({index, window.points, 0});
    ++window.spans.back().count;
    ++window.points;
  }
  return window;
}

void copy_into(Array& window, const Shape& corner, const Array& part) {
  const Shape& count = part.block.count;
  for (std::int64_t k = 0; k < count[2]; ++k) {
    for (std::int64_t j = 0; j < count[1]; ++j) {
      for (std::int64_t i = 0; i < count[0]; ++i) {
        window(corner[0] + i, corner[1] + j, corner[2] + k) = part(i, j, k);
      }
    }
  }
}

Array gather(const std::array<Window, 3>& windows, const Shape& whole, const BlockSource& source) {
  Array array(Block{whole, {0, 0, 0}, {windows[0].points, windows[1].points, windows[2].points}});
  for (const Span& z : windows[2].spans) {
    for (const Span& y : windows[1].spans) {
      for (const Span& x : windows[0].spans) {
        copy_into(
            array, {x.in_window, y.in_window, z.in_window},
            source({whole, {x.in_source, y.in_source, z.in_source}, {x.count, y.count, z.count}}));
      }
    }
  }
  return array;
}

/// The one nearer to zero, or zero if their signs differ.
double minmod(double a, double b) { return std::clamp(a, std::min(b, 0.0), std::max(b, 0.0)); }

/// A function that is linear within each cell, with given means.
class Profile {
 public:
  Profile(const Values& faces, const Values& means, const Quantity& quantity)
      : faces_(faces), means_(means), quantity_(quantity) {}

  /// The integral over a part of one cell.
  [[nodiscard]] double integral(std::int64_t cell, double low, double high) const {
    return (high - low) * (means_[cell] + slope(cell) * ((low + high) / 2 - centre(cell)));
  }

 private:
  [[nodiscard]] double centre(std::int64_t cell) const {
    return (faces_[cell] + faces_[cell + 1]) / 2;
  }
  [[nodiscard]] double secant(std::int64_t a, std::int64_t b) const {
    return a == b ? 0 : (means_[b] - means_[a]) / (centre(b) - centre(a));
  }

  [[nodiscard]] double slope(std::int64_t cell) const {
    const std::int64_t last = static_cast<std::int64_t>(means_.size()) - 1;
    const std::int64_t below = std::max<std::int64_t>(cell - 1, 0);
    const std::int64_t above = std::min(cell + 1, last);
    const double centred = secant(below, above);
    if (quantity_.face_direction >= 0) return centred;
    const double width = faces_[cell + 1] - faces_[cell];
    if (below < cell && cell < above) {
      const double room = minmod(means_[cell] - means_[below], means_[above] - means_[cell]);
      return minmod(centred, 2 * room / width);
    }
    // At a wall, the next pair of cells tells a slope from a jump.
    const double inner =
        last < 2 ? centred : (cell == 0 ? secant(1, 2) : secant(last - 2, last - 1));
    const double limited = minmod(centred, 2 * inner);
    return quantity_.positive ? minmod(limited, std::copysign(means_[cell] / width, limited))
                              : limited;
  }

  const Values& faces_;
  const Values& means_;
  const Quantity& quantity_;
};

Values carry_means(const Window& window, const Values& means, const Quantity& quantity) {
  const Profile profile(window.from, means, quantity);
  Values result(window.to.size() - 1);
  for (std::size_t n = 0; n < result.size(); ++n) {
    const double low = window.to[n];
    const double high = window.to[n + 1];
    const std::int64_t last = cell_at(window.from, high);
    for (std::int64_t cell = cell_at(window.from, low); cell <= last; ++cell) {
      result[n] += profile.integral(cell, std::max(low, window.from[cell]),
                                    std::min(high, window.from[cell + 1]));
    }
    result[n] /= high - low;
  }
  return result;
}

Values carry_points(const Window& window, const Values& points, const Quantity& quantity) {
  Values derivative(points.size() - 1);
  for (std::size_t n = 0; n < derivative.size(); ++n) {
    derivative[n] = (points[n + 1] - points[n]) / (window.from[n + 1] - window.from[n]);
  }
  const Profile profile(window.from, derivative, quantity);
  Values result;
  for (const double position : window.to) {
    const std::int64_t cell = cell_at(window.from, position);
    result.push_back(position == window.from[cell + 1]
                         ? points[cell + 1]
                         : points[cell] + profile.integral(cell, window.from[cell], position));
  }
  return result;
}

Array carry_along(int d, const Window& window, const Quantity& quantity, const Array& array) {
  const bool on_faces = quantity.face_direction == d;
  Block block = array.block;
  block.count[d] = static_cast<std::int64_t>(window.to.size()) - (on_faces ? 0 : 1);
  Array result(block);
  const int a = d == 0 ? 1 : 0;
  const int b = d == 2 ? 1 : 2;
  Values line(window.points);
  for (Shape at{}; at[b] < block.count[b]; ++at[b]) {
    for (at[a] = 0; at[a] < block.count[a]; ++at[a]) {
      for (at[d] = 0; at[d] < window.points; ++at[d]) line[at[d]] = array(at[0], at[1], at[2]);
      const Values carried = (on_faces ? carry_points : carry_means)(window, line, quantity);
      for (at[d] = 0; at[d] < block.count[d]; ++at[d]) result(at[0], at[1], at[2]) = carried[at[d]];
    }
  }
  return result;
}

}  // namespace

Array regrid(const std::array<LinePair, 3>& lines, const Quantity& quantity, const Block& block,
             const BlockSource& source) {
  std::array<Window, 3> windows;
  Shape whole{};
  for (int d = 0; d < 3; ++d) {
    const bool on_faces = quantity.face_direction == d;
    windows[d] = window_for(lines[d], on_faces, block.begin[d], block.count[d]);
    whole[d] = lines[d].cells_from() + (on_faces ? 1 : 0);
  }
  Array array = gather(windows, whole, source);
  for (int d = 0; d < 3; ++d) {
    if (!windows[d].to.empty()) array = carry_along(d, windows[d], quantity, array);
  }
  array.block = block;
  return array;
}

}  // namespace sotto
