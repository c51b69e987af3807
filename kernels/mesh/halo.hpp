#pragma once

#include <array>
#include <initializer_list>
#include <vector>

#include "mesh/mesh.hpp"

namespace sotto {

/// A GPU is kept waiting by many small launches, while a CPU gains more from plain loops.
#ifdef SOTTO_FLAT_LOOPS
inline constexpr bool launches_are_dear = true;
#else
inline constexpr bool launches_are_dear = false;
#endif

/// Along each axis, the extent of a block that is its own neighbour, and otherwise zero.
struct Periods {
  int along[3] = {0, 0, 0};
};

Periods periods_of(const Box& box, const Neighbours& neighbours);

/// One value for each point of a side, its ghosts included.
struct SideValues {
  Span<double> values;
  int axis = 0;
  int pitch = 0;

  /// By the indices along the side's own two axes.
  SOTTO_INLINE std::ptrdiff_t offset_on_side(int a, int b) const {
    return a + wide_reach + std::ptrdiff_t{pitch} * (b + wide_reach);
  }
  SOTTO_INLINE std::ptrdiff_t offset(int i, int j, int k) const {
    return offset_on_side(axis == 0 ? j : i, axis == 2 ? j : k);
  }
  template <class At>
  SOTTO_INLINE double& operator()(At at) const {
    return values(offset(at.i, at.j, at.k));
  }
};

/// Zeros for a side of `box` across `axis`.
SideValues side_values(Memory& memory, const Box& box, int axis);

/// What a wall does to a field.
struct WallRule {
  enum Kind {
    mirror,    ///< ghost = inner + offset: the gradient is given
    reflect,   ///< ghost = offset - inner: the wall's value is offset / 2
    vanish,    ///< the field has points on the wall, and they are zero
    untouched  ///< the field has points on the wall, and they evolve
  };
  Kind kind = mirror;
  SideValues offset;  ///< zero if empty

  /// It gives the field's value on the wall.
  [[nodiscard]] bool fixes() const { return kind == reflect || kind == vanish; }
};

/// A rule for the low and the high side of each axis.
using WallRules = std::array<std::array<WallRule, 2>, 3>;
using VectorRules = std::array<WallRules, 3>;

/// Fields whose ghosts are filled together, with one message for each side.
template <class T, int Capacity>
struct HaloBatchOf {
  FieldOf<T> fields[Capacity];
  const WallRules* rules[Capacity] = {};
  int count = 0;

  HaloBatchOf& add(const FieldOf<T>& field, const WallRules* at_walls) {
    fields[count] = field;
    rules[count++] = at_walls;
    return *this;
  }
  HaloBatchOf& add(const VectorOf<T>& vector, const VectorRules& at_walls, AxisSet axes = {}) {
    for (int axis = axes.begin; axis < axes.end; ++axis) add(vector[axis], &at_walls[axis]);
    return *this;
  }
  HaloBatchOf& add(const FieldOf<T>& field, const WallRules& at_walls) {
    return add(field, &at_walls);
  }
};
using HaloBatch = HaloBatchOf<double, 10>;

/// Fills ghost cells: across periodic sides, from other ranks and at walls alike.
class Halo {
 public:
  Halo(const Box& box, const Neighbours& neighbours, Memory& memory,
       std::size_t bytes_per_point = 10 * sizeof(double));

  void fill(const HaloBatch& batch) const;
  void fill(const Field& field, const WallRules& rules) const {
    fill(HaloBatch().add(field, rules));
  }
  void fill(const Vector& vector, const VectorRules& rules, AxisSet axes = {}) const {
    fill(HaloBatch().add(vector, rules, axes));
  }
  /// Without rules, the ghosts behind walls stay as they are.
  void fill(const FloatField& field, const WallRules* rules = nullptr) const;

  /// For a field whose other ghosts are filled already.
  void fill_from_ranks(const FloatField& field) const;

  /// For a field that is filled already, and now needs other rules.
  void refill_walls(const Vector& vector, const VectorRules& rules) const;

 private:
  template <class Batch>
  void fill_sides(const Batch& batch, bool walls_only) const;
  template <class Batch>
  void swap_with_ranks(const Batch& batch) const;

  Box box_;
  Neighbours neighbours_;
  Span<char> messages_;
  mutable std::vector<char> staged_messages_;
};

}  // namespace sotto
