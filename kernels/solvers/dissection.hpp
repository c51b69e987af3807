#pragma once

// Nested dissection: the order in which a direct solver eliminates a grid's unknowns. A plane cuts
// the grid in two, each half is cut likewise, and a plane's unknowns go after both its halves.

#include <array>
#include <optional>
#include <vector>

#include "solvers/lattice.hpp"

namespace sotto {

/// Dense matrices are stored and multiplied in square tiles with this many rows.
inline constexpr int tile_size = 8;
inline constexpr int tile_area = tile_size * tile_size;

/// One kind of unknown.
struct Kind {
  std::array<int, 3> begin, end;  ///< the points that have it
  /// Only its differences matter, so it is held at the first point.
  bool floats = false;
  /// It is a pressure: it meets only the faces of its cell, and its equation does not contain it.
  bool constrains = false;
};

/// The dense matrix of a plane's own unknowns, and of the rim: those around its two halves.
struct Front {
  int own, rim;  ///< in tiles
  int first;     ///< the number of its first own unknown
  int children[2];
  // Where its parts begin, in the arrays of all fronts.
  std::int64_t rim_start, factor_start, remainder_start;
  std::int64_t row_start;  ///< in those with an entry for each row

  SOTTO_INLINE int tiles() const { return own + rim; }
  /// The tiles of the factor L in the rows above this one, or of U in the columns before it.
  SOTTO_INLINE std::int64_t tiles_before(std::int64_t line) const {
    return line < own ? line * (line + 1) / 2
                      : std::int64_t{own} * (own + 1) / 2 + (line - own) * own;
  }
};

/// In all lists, -1 stands for none, or pads to whole tiles.
struct Dissection {
  std::vector<int> numbers;  ///< of the unknowns, by `point * kinds + kind`
  std::vector<int> slots;    ///< the inverse of that
  std::vector<int> rims;     ///< each front's numbers, in rising order
  /// For each row of each front, its place in the rim of either child.
  std::array<std::vector<int>, 2> sources;
  std::vector<Front> fronts;  ///< level by level from the first cut
  std::vector<int> levels;    ///< where each begins, and then the number of fronts

  std::int64_t factor_size = 0;
  /// What fronts pass to their parents. Odd and even levels take turns in two stores.
  std::array<std::int64_t, 2> remainder_size{};
  double operations = 0;  ///< of one factorisation

  [[nodiscard]] double bytes() const {
    return 8.0 * static_cast<double>(factor_size + remainder_size[0] + remainder_size[1]);
  }
};

/// Nothing if the factors would take more than `most_bytes`.
std::optional<Dissection> dissect(const Lattice& lattice, const std::vector<Kind>& kinds,
                                  double most_bytes);

}  // namespace sotto
