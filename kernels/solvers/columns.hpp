#pragma once

#include <vector>

#include "mesh/mesh.hpp"

namespace sotto {

/// A field that an iteration solves for.
struct Unknown {
  const char* name;
  int component;  ///< of a vector; -1 for a scalar
  Field field;
  Staggering staggering;
};

/// `place` is on_faces or on_edges.
inline std::vector<Unknown> vector_unknowns(const char* name, const Vector& v,
                                            Staggering (*place)(int), AxisSet axes) {
  std::vector<Unknown> unknowns;
  for (int axis = axes.begin; axis < axes.end; ++axis)
    unknowns.push_back({name, axis, v[axis], place(axis)});
  return unknowns;
}

/// Past changes of several fields, each change one column of a tall single-precision matrix.
/// Ghosts stay zero, so a column's dot product counts every point once.
class Columns {
 public:
  Columns(const Mesh& mesh, int fields, int count, Memory& memory);

  /// Where a column holds one of the fields. It is zero at first.
  FloatField entry(int column, int field);

  /// products[j] = the dot product of `column` with column j, for j below products.size().
  void dot(int column, std::vector<double>& products) const;

  /// A factor times a field in double precision.
  struct Multiple {
    double factor;
    Field field;
  };

  /// Adds the sum of factors[j] times column j's entry to `target`, and in the same pass `also`.
  void add_to(const Unknown& target, int field, const std::vector<double>& factors,
              const Multiple& also = {}) const;

 private:
  const Mesh* mesh_;
  std::ptrdiff_t height_;
  Span<float> values_;
  std::vector<bool> cleared_;
};

/// On the host, and without seeking pivots. It uses up the matrix's `entries`, which go by rows,
/// and replaces the right-hand side by the solution.
void solve_small(double* entries, double* values, int count);

/// Least squares by the normal equations, for the few columns of a Columns.
class LeastSquares {
 public:
  explicit LeastSquares(int columns);

  /// Notes a new column's products with all columns, itself included.
  void set_column(int column, const std::vector<double>& products);

  /// Turns a target's products with the columns into the factors that fit it best. The factor of
  /// `left_out` is zero.
  void solve(std::vector<double>& products, int left_out = -1);

 private:
  int columns_;
  std::vector<double> gram_, factors_, norms_;
};

}  // namespace sotto
