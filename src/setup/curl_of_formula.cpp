#include "setup/curl_of_formula.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "operators/arithmetic.hpp"
#include "physics/start.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

/// One of the two derivatives in a component of a curl.
struct CurlTerm {
  int of, along;
  double sign;
};

std::array<CurlTerm, 2> terms_of_curl(int component) {
  const int next = (component + 1) % 3;
  const int last = (component + 2) % 3;
  return {{{last, next, 1}, {next, last, -1}}};
}

/// A part of each direction that has one cell: its middle, from the cell's, and its width.
struct Slice {
  std::array<double, 3> offset;
  double width;
};

class FormulaPotential {
 public:
  FormulaPotential(const Frame& frame, const char* key, const VectorFormula& formulas)
      : frame_(&frame) {
    for (int axis = 0; axis < 3; ++axis) {
      components_.push_back(frame.compile(key, formulas[frame.user_axis(axis)]));
      components_.back().is_potential = true;
    }
  }

  [[nodiscard]] bool varies_where_flat() const {
    for (int axis = frame_->mesh().dimensions(); axis < 3; ++axis) {
      if (varies(0, axis) || varies(1, axis) || varies(2, axis)) return true;
    }
    return false;
  }

  /// The directions with one cell along which the curl takes a derivative that is not zero.
  [[nodiscard]] std::vector<std::string> flat_derivatives() const {
    std::vector<std::string> names;
    for (int axis = frame_->mesh().dimensions(); axis < 3; ++axis) {
      if (varies((axis + 1) % 3, axis) || varies((axis + 2) % 3, axis)) {
        names.push_back(frame_->name(axis));
      }
    }
    return names;
  }

  /// Adds `scale` times the curl in a slice. Returns the rms of the potential there.
  double add_curl_in(const Slice& slice, double scale, const Vector& sum, const Vector& edges) {
    const Mesh& mesh = frame_->mesh();
    for (int axis = 0; axis < 3; ++axis) {
      frame_->sample(moved_to(slice, axis), on_edges(axis), edges[axis]);
    }
    add_curl(mesh, scale, edges, sum);
    const double size = std::sqrt(mean_square(mesh, edges));

    for (int axis = 0; axis < 3; ++axis) {
      for (const CurlTerm& term : terms_of_curl(axis)) {
        if (term.along < mesh.dimensions() || !varies(term.of, term.along)) continue;
        const double width = slice.width * frame_->length(term.along);
        for (const int end : {0, 1}) {
          FieldFormula& formula = moved_to(slice, term.of);
          formula.shift[term.along] += (end - 0.5) * width;
          frame_->sample(formula, on_faces(axis), edges[end]);
        }
        add(-1, edges[0], edges[1]);
        add(scale * term.sign / width, edges[1], sum[axis]);
      }
    }
    return size;
  }

 private:
  [[nodiscard]] bool varies(int component, int axis) const {
    return components_[component].expression.uses(frame_->name(axis));
  }

  FieldFormula& moved_to(const Slice& slice, int component) {
    FieldFormula& formula = components_[component];
    for (int axis = frame_->mesh().dimensions(); axis < 3; ++axis) {
      formula.shift[axis] = slice.offset[axis] * frame_->length(axis);
    }
    return formula;
  }

  const Frame* frame_;
  std::vector<FieldFormula> components_;
};

constexpr int forward_points = 7;

/// The slope at the first of some values that lie one apart, by Newton's forward differences.
/// It is zero where it is no larger than its own error.
double forward_slope(std::array<double, forward_points> values) {
  double noise = 0;
  for (const double value : values) {
    noise = std::max(noise, std::numeric_limits<double>::epsilon() * std::abs(value));
  }
  double slope = 0;
  double error = 0;
  for (int order = 1; order < forward_points; ++order) {
    for (int n = 0; n + order < forward_points; ++n) values[n] = values[n + 1] - values[n];
    noise *= 2;
    if (std::abs(values[0]) > noise) slope += (order % 2 == 1 ? 1 : -1) * values[0] / order;
    if (order >= forward_points - 2) error += std::abs(values[0]) + noise;
  }
  return std::abs(slope) > error ? slope : 0;
}

}  // namespace

bool add_curl_of(const Frame& frame, const char* key, const VectorFormula& potential,
                 const Vector& sum, const Vector& edges, const Vector& scratch) {
  constexpr Slice whole{{0, 0, 0}, 1};
  FormulaPotential formulas(frame, key, potential);
  const double size = formulas.add_curl_in(whole, 1, sum, edges);
  if (!formulas.varies_where_flat()) return true;

  // Slices at odd places, so that no symmetry makes their curls agree by chance.
  const Mesh& mesh = frame.mesh();
  const double shortest = std::min({mesh.narrowest_cell(), frame.length(1), frame.length(2)});
  for (const Slice& part : {Slice{{0, -0.31, 0.23}, 0.17}, Slice{{0, 0.13, -0.37}, 0.11}}) {
    for (const Field& component : scratch.components) clear(component);
    formulas.add_curl_in(whole, 1, scratch, edges);
    const double other_size = formulas.add_curl_in(part, -1, scratch, edges);
    if (std::sqrt(mean_square(mesh, scratch)) <= 1e-12 * (size + other_size) / shortest) continue;
    const std::vector<std::string> flat = formulas.flat_derivatives();
    if (flat.empty()) return false;
    throw InputError(fmt::format(
        "{0}: its curl varies along a direction that has one cell, since it depends on {1} other "
        "than by a constant slope. Give grid.cells more along {1}, or take {1} out of the formula",
        key, fmt::join(flat, " and ")));
  }
  return true;
}

// The formulas are differentiated, not the discrete field: extrapolating that would leave an
// applied field of the size of the truncation error where there should be none.
Frame::Staging curl_on_wall(const Frame& frame, const char* key, const VectorFormula& potential,
                            int along, int side_index, const SideValues& side) {
  Frame::Staging curl(side.values.size());
  for (const CurlTerm& term : terms_of_curl(along)) {
    FieldFormula formula = frame.compile(key, potential[frame.user_axis(term.of)]);
    if (!formula.expression.uses(frame.name(term.along))) continue;
    // Steps that stay within the cell, since the formula may have no value outside the box.
    const std::vector<double>& widths = frame.mesh().line(term.along).widths;
    const double across = side_index == 0 ? widths.front() : -widths.back();
    const double step =
        term.along == side.axis ? across / 8 : *std::min_element(widths.begin(), widths.end()) / 16;
    std::array<Frame::Staging, forward_points> samples;
    for (int n = 0; n < forward_points; ++n) {
      formula.shift[term.along] = n * step;
      frame.sample_wall(formula, on_faces(along), 0, side_index, side, samples[n]);
    }
    for (std::size_t point = 0; point < curl.size(); ++point) {
      std::array<double, forward_points> values{};
      for (int n = 0; n < forward_points; ++n) values[n] = samples[n][point];
      curl[point] += term.sign * forward_slope(values) / step;
    }
  }
  double any = std::any_of(curl.begin(), curl.end(), [](double b) { return b != 0; }) ? 1 : 0;
  frame.mesh().team().combine(&any, 0, 1);
  return any > 0 ? curl : Frame::Staging();
}

}  // namespace sotto
