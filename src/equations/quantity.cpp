#include "equations/quantity.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "operators/arithmetic.hpp"
#include "physics/start.hpp"

namespace sotto {

void Blend::apply(Predictor& predictor, int unknown, const Field& old, const Field& result) const {
  const double total = std::accumulate(weights.begin(), weights.end(), aside);
  predictor.combine(unknown, factors(), {-total, old}, result);
}

std::vector<Component> components_of(const Vector& old, const Vector& mid, AxisSet axes) {
  std::vector<Component> all;
  for (int axis = axes.begin; axis < axes.end; ++axis) all.push_back({old[axis], mid[axis], axis});
  return all;
}

void Quantity::set_origin(const Mesh& mesh) {
  for (Component& component : components_) {
    const Field& x = component.old;
    component.origin =
        component.axis < 0 ? mean(mesh, x) : mean_vector(mesh, {{x, x, x}})[component.axis];
  }
}

std::vector<double*> Quantity::numbers() {
  std::vector<double*> origins;
  for (Component& component : components_) origins.push_back(&component.origin);
  return origins;
}

Measure measure(const Mesh& mesh, Quantity& quantity, TimeMean mean) {
  // For a mode that decays at the rate 3 / dt, the midpoint rule makes this many times the change
  // of implicit Euler; for a stiffer one, up to twice.
  constexpr double allowance = 1.6;
  Measure total;
  for (std::size_t n = 0; n < quantity.components().size(); ++n) {
    const Sizes sizes =
        measure_sizes(mesh, quantity.blended(n), quantity.components()[n], mean, allowance);
    total = {total.change + sizes.square_change, total.size + sizes.square_level,
             std::max(total.largest_change, sizes.largest_change),
             std::max(total.largest_size, sizes.largest_level),
             std::max(total.overshoot, sizes.overshoot / (2 - allowance))};
  }
  total.change = std::sqrt(total.change);
  total.size = std::sqrt(total.size);
  return total;
}

double roughness(const Mesh& mesh, Quantity& quantity) {
  Gradients total;
  for (const Component& component : quantity.components()) {
    const Gradients part = measure_gradients(mesh, component);
    total = {total.all + part.all, total.rough + part.rough};
  }
  double per_width = 0;
  for (int axis = 0; axis < mesh.dimensions(); ++axis) {
    per_width = std::max(per_width, mesh.line(axis).cells() / mesh.line(axis).length());
  }
  const double all = total.all + square(quantity.negligible() * per_width);
  return all > 0 ? total.rough / all : 0;
}

}  // namespace sotto
