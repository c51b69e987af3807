#include "solvers/eigenmodes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sotto {
namespace {

using Shape = std::vector<double>;

/// The differences from node to node, scaled so that their squares sum to the mode's stiffness.
Shape slopes_of(const Line& line, const Nodes& nodes, const Shape& shape) {
  const int count = nodes.count();
  const auto value = [&](int node) {
    if (nodes.periodic) return shape[(node + count) % count];
    return node < 0 || node >= count ? 0 : shape[node];
  };
  Shape slopes(count + (nodes.periodic ? 0 : 1));
  for (int link = 0; link < static_cast<int>(slopes.size()); ++link) {
    double jump = value(link) - value(link - 1);
    if (line.wide) jump += jump / 8 - (value(link + 1) - value(link - 2)) / 24;
    slopes[link] = jump * std::sqrt(nodes.coupling(link));
  }
  return slopes;
}

double dot(const Shape& a, const Shape& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

Shape sine(const Nodes& nodes, int mode) {
  constexpr double pi = 3.14159265358979323846;
  const int waves = (mode + 1) / 2;
  const double half_waves =
      nodes.periodic ? 2 * waves : mode + (nodes.fixed[0] ? 0.5 : 0) + (nodes.fixed[1] ? 0.5 : 0);
  const bool odd = nodes.periodic ? mode > 0 && mode % 2 == 0 : nodes.fixed[0];
  const double origin = nodes.periodic ? nodes.positions[0] : 0;
  Shape shape;
  for (const double position : nodes.positions) {
    const double phase = pi * half_waves * (position - origin) / nodes.length;
    shape.push_back(odd ? std::sin(phase) : std::cos(phase));
  }
  return shape;
}

void rotate(double cosine, double sine, Shape& a, Shape& b) {
  for (std::size_t n = 0; n < a.size(); ++n) {
    const double first = a[n];
    a[n] = cosine * first - sine * b[n];
    b[n] = sine * first + cosine * b[n];
  }
}

/// Jacobi's method, one-sided: turns pairs of shapes until their slopes are orthogonal too. Unlike
/// faster methods, it keeps the digits of the smoothest modes however thin some cells are.
void make_orthogonal(std::vector<Shape>& shapes, std::vector<Shape>& slopes, double length) {
  bool turned = true;
  for (int sweep = 0; sweep < 40 && turned; ++sweep) {
    turned = false;
    for (std::size_t a = 0; a < shapes.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        const double first = dot(slopes[a], slopes[a]);
        const double second = dot(slopes[b], slopes[b]);
        const double overlap = dot(slopes[a], slopes[b]);
        if (std::abs(overlap) <= 1e-9 * (std::sqrt(first * second) + 1 / square(length))) continue;
        const double angle = std::atan(2 * overlap / (second - first)) / 2;
        rotate(std::cos(angle), std::sin(angle), shapes[a], shapes[b]);
        rotate(std::cos(angle), std::sin(angle), slopes[a], slopes[b]);
        turned = true;
      }
    }
  }
}

}  // namespace

Eigenmodes find_eigenmodes(const Line& line, const Nodes& nodes) {
  Eigenmodes modes;
  std::vector<Shape> slopes;
  const bool even = line.even();
  for (int mode = 0; mode < nodes.count(); ++mode) {
    Shape shape = even ? sine(nodes, mode) : Shape(nodes.count());
    if (!even) shape[mode] = 1;
    double norm = 0;
    for (int node = 0; node < nodes.count(); ++node)
      norm += nodes.widths[node] * square(shape[node]);
    for (double& value : shape) value /= std::sqrt(norm);
    slopes.push_back(slopes_of(line, nodes, shape));
    modes.shapes.push_back(std::move(shape));
  }
  if (!even) make_orthogonal(modes.shapes, slopes, nodes.length);
  for (const Shape& slope : slopes) modes.values.push_back(dot(slope, slope));
  if (!nodes.fixed[0] && !nodes.fixed[1])
    *std::min_element(modes.values.begin(), modes.values.end()) = 0;
  return modes;
}

}  // namespace sotto
