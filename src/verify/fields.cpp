#include "verify/fields.hpp"

#include <cmath>
#include <numeric>

#include "verify/measures.hpp"

namespace sotto::verify {
namespace {

template <class Function>
Array tabulate(const Shape& count, Function value_at) {
  Array result(Block{count, {0, 0, 0}, count});
  for (std::int64_t k = 0; k < count[2]; ++k) {
    for (std::int64_t j = 0; j < count[1]; ++j) {
      for (std::int64_t i = 0; i < count[0]; ++i) result(i, j, k) = value_at(Shape{i, j, k});
    }
  }
  return result;
}

/// The value some cells away along an axis, round the box if need be.
double neighbour(const Array& field, Shape at, int axis, int offset) {
  const std::int64_t count = field.block.count[axis];
  at[axis] = (at[axis] + offset + count) % count;
  return field(at[0], at[1], at[2]);
}

Array mean_with_neighbour(const Array& field, int axis, int offset) {
  return tabulate(field.block.count, [&](const Shape& at) {
    return (neighbour(field, at, axis, 0) + neighbour(field, at, axis, offset)) / 2;
  });
}

double cell_width(const Run& run, int axis, std::int64_t cell) {
  const std::vector<double>& faces = run.faces(axis);
  if (cell < 0) cell += run.problem().grid[axis].cells;
  return faces[cell + 1] - faces[cell];
}

}  // namespace

Array periodic_field(const Run& run, const std::string& name) {
  const Array field = run.field(name);
  const auto& grid = run.problem().grid;
  return tabulate({grid[0].cells, grid[1].cells, grid[2].cells},
                  [&](const Shape& at) { return field(at[0], at[1], at[2]); });
}

std::array<Array, 3> periodic_vector(const Run& run, const std::string& name) {
  return {periodic_field(run, name + "_x"), periodic_field(run, name + "_y"),
          periodic_field(run, name + "_z")};
}

Values values_of(const Run& run, const std::vector<std::string>& names) {
  Values all;
  for (const std::string& name : names) {
    const Values values = periodic_field(run, name).values;
    all.insert(all.end(), values.begin(), values.end());
  }
  return all;
}

Array mean_below(const Array& field, int axis) { return mean_with_neighbour(field, axis, -1); }

Array mean_above(const Array& field, int axis) { return mean_with_neighbour(field, axis, 1); }

Array curl_on_edges(const Run& run, const std::string& vector, int axis) {
  const std::array<Array, 3> v = periodic_vector(run, vector);
  const auto slope = [&](const Array& field, int along, const Shape& at) {
    const double span = cell_width(run, along, at[along]) + cell_width(run, along, at[along] - 1);
    return (neighbour(field, at, along, 0) - neighbour(field, at, along, -1)) / (span / 2);
  };
  const int j = (axis + 1) % 3;
  const int k = (axis + 2) % 3;
  return tabulate(v[0].block.count,
                  [&](const Shape& at) { return slope(v[k], j, at) - slope(v[j], k, at); });
}

Array divergence_in_cells(const Run& run, const std::string& vector) {
  const std::array<Array, 3> v = periodic_vector(run, vector);
  return tabulate(v[0].block.count, [&](const Shape& at) {
    double sum = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double rise = neighbour(v[axis], at, axis, 1) - neighbour(v[axis], at, axis, 0);
      sum += rise / cell_width(run, axis, at[axis]);
    }
    return sum;
  });
}

Values difference(Values first, const Values& second) {
  for (std::size_t i = 0; i < first.size(); ++i) first[i] -= second.at(i);
  return first;
}

double largest_magnitude(const Values& values) {
  return largest(values, [](double value) { return value; });
}

double root_mean_square(const Values& values) {
  const double sum = std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
  return std::sqrt(sum / static_cast<double>(values.size()));
}

}  // namespace sotto::verify
