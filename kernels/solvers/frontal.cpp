#include "solvers/frontal.hpp"

#include <algorithm>

#include "mesh/loop.hpp"
#include "solvers/dense_tiles.hpp"

namespace sotto {
namespace {

using Teams = Kokkos::TeamPolicy<Device>;

/// So many rows of tiles stay in cache, while the columns pass.
constexpr int band = 4;

/// The factors of one front: L by rows of tiles, with the inverses of U's diagonal in the place of
/// its own, and U by columns. A product of the two then reads both in order.
struct Factors {
  Front front;
  double* values;

  SOTTO_INLINE Factors(const FrontalData& all, int index)
      : front(all.fronts(index)), values(all.factors.data() + front.factor_start) {}

  SOTTO_INLINE double* row(int i) const { return values + front.tiles_before(i) * tile_area; }
  SOTTO_INLINE double* column(int j) const {
    return row(j) + front.tiles_before(front.tiles()) * tile_area;
  }
  SOTTO_INLINE double* tile(std::ptrdiff_t i, std::ptrdiff_t j) const {
    return i >= j ? row(i) + j * tile_area : column(j) + i * tile_area;
  }
  SOTTO_INLINE double& entry(int i, int j) const {
    return tile(i / tile_size, j / tile_size)[i % tile_size * tile_size + j % tile_size];
  }

  /// Crout's order: it needs all tiles to the left of this one, and all above it.
  SOTTO_INLINE void eliminate(int i, int j) const {
    subtract_products(row(i), column(j), smaller(i, j), tile(i, j));
    if (i > j) multiply_by(tile(j, j), tile(i, j));
    if (i == j) invert(tile(i, i));
  }
};

/// One team factorises each front of a level.
struct Elimination {
  FrontalData all;
  int first;
  Span<double> from_children, to_parent;

  /// Sets a tile to the sum of what the children have left for it.
  KOKKOS_INLINE_FUNCTION void inherit(const Front& front, int i, int j, double* tile) const {
    for (int n = 0; n < tile_area; ++n) tile[n] = 0;
    for (int side = 0; side < 2; ++side) {
      if (front.children[side] < 0) continue;
      const Front& child = all.fronts(front.children[side]);
      const int* rows = &all.sources[side](front.row_start + std::ptrdiff_t{i} * tile_size);
      const int* columns = &all.sources[side](front.row_start + std::ptrdiff_t{j} * tile_size);
      int found = 0;
      int in_order = 0;
      int targets[tile_size];
      for (int c = 0; c < tile_size; ++c) {
        targets[found] = c;
        found += columns[c] >= 0 ? 1 : 0;
        in_order += columns[c] == columns[0] + c ? 1 : 0;
      }
      for (std::ptrdiff_t r = 0; r < tile_size && found > 0; ++r) {
        if (rows[r] < 0) continue;
        const double* source =
            &from_children(child.remainder_start + std::int64_t{rows[r]} * child.rim * tile_size);
        double* target = tile + r * tile_size;
        if (smaller(found, in_order) == tile_size) {
          source += columns[0];
          SOTTO_VECTOR_LOOP
          for (int c = 0; c < tile_size; ++c) target[c] += source[c];
        } else {
          for (int n = 0; n < found; ++n) target[targets[n]] += source[columns[targets[n]]];
        }
      }
    }
  }

  /// -1 if the rim lacks that unknown.
  SOTTO_INLINE int place_in_rim(const Front& front, int number) const {
    int low = 0;
    for (int high = front.rim * tile_size; low < high;) {
      const int middle = (low + high) / 2;
      const int found = all.rims(front.rim_start + middle);
      if (found == number) return middle;
      if (found >= 0 && found < number) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return -1;
  }

  /// Adds those of the matrix's entries in a row of the front that no other front takes.
  SOTTO_INLINE void add_entries(const Factors& factors, int row) const {
    const Front& front = factors.front;
    const Lattice& lattice = all.lattice;
    const int own = front.own * tile_size;
    const int number = row < own ? front.first + row : all.rims(front.rim_start + row - own);
    if (number < 0) return;
    const int slot = all.slots(number);
    if (slot < 0) {
      factors.entry(row, row) = 1;
      return;
    }
    const int point = slot / lattice.kinds;
    const Kokkos::Array<int, 3> place = lattice.place(point);
    for (int kind = 0; kind < lattice.kinds; ++kind) {
      const double* entries = &all.matrix(lattice.entry(point, slot % lattice.kinds, 0, kind));
      for (int which = 0; which < lattice.neighbours(); ++which) {
        const double value = entries[which];
        if (value == 0) continue;
        const int neighbour = lattice.neighbour(place, which);
        const int other = all.numbers(neighbour * lattice.kinds + kind);
        if (other >= front.first) {
          if (other < front.first + own) factors.entry(row, other - front.first) += value;
        } else if (row < own && other >= 0) {
          const int column = place_in_rim(front, other);
          if (column >= 0) factors.entry(row, own + column) += value;
        }
      }
    }
  }

  /// A tile of the Schur complement on the rim, which is stored by plain rows.
  SOTTO_INLINE void pass_on(const Factors& factors, int i, int j) const {
    const Front& front = factors.front;
    double tile[tile_area];
    inherit(front, i, j, tile);
    subtract_products(factors.row(i), factors.column(j), front.own, tile);
    const std::int64_t pitch = std::int64_t{front.rim} * tile_size;
    double* target =
        &to_parent(front.remainder_start + ((i - front.own) * pitch + j - front.own) * tile_size);
    for (int r = 0; r < tile_size; ++r) {
      SOTTO_VECTOR_LOOP
      for (int c = 0; c < tile_size; ++c) target[r * pitch + c] = tile[r * tile_size + c];
    }
  }

  template <class Body>
  SOTTO_INLINE static void share(const Teams::member_type& team, int count, const Body& body) {
    for (int n = team.team_rank(); n < count; n += team.team_size()) body(n);
    team.team_barrier();
  }

  SOTTO_INLINE void operator()(const Teams::member_type& team) const {
    const Factors factors(all, first + team.league_rank());
    const Front& front = factors.front;
    share(team, front.tiles(), [&](int i) {
      for (int j = 0; j <= i && j < front.own; ++j) {
        inherit(front, i, j, factors.tile(i, j));
        if (j < i) inherit(front, j, i, factors.tile(j, i));
      }
    });
    share(team, front.tiles() * tile_size, [&](int row) { add_entries(factors, row); });

    for (int begin = 0; begin < front.own; begin += band) {
      const int end = smaller(begin + band, front.own);
      share(team, 1, [&](int /*only*/) {
        for (int i = begin; i < end; ++i) {
          for (int j = begin; j < end; ++j) factors.eliminate(i, j);
        }
      });
      const int beyond = front.tiles() - end;
      share(team, 2 * beyond, [&](int n) {
        const bool below = n < beyond;
        for (int d = begin; d < end; ++d)
          factors.eliminate(below ? end + n : d, below ? d : end + n - beyond);
      });
    }

    share(team, (front.rim + band - 1) / band * front.rim, [&](int n) {
      const int begin = front.own + n / front.rim * band;
      for (int i = begin; i < smaller(begin + band, front.tiles()); ++i)
        pass_on(factors, i, front.own + n % front.rim);
    });
  }
};

/// Solves with L. What is left in the rim's rows goes to the parent.
struct Forward {
  FrontalData all;
  int first;
  Span<double> vector;

  SOTTO_INLINE void operator()(std::int64_t index) const {
    const Factors factors(all, first + static_cast<int>(index));
    const Front& front = factors.front;
    double* rows = all.rows.data() + front.row_start;
    for (int row = 0; row < front.tiles() * tile_size; ++row)
      rows[row] = row < front.own * tile_size ? vector(front.first + row) : 0;
    for (int side = 0; side < 2; ++side) {
      if (front.children[side] < 0) continue;
      const Front& child = all.fronts(front.children[side]);
      const double* left =
          all.rows.data() + child.row_start + std::ptrdiff_t{child.own} * tile_size;
      for (int row = 0; row < front.tiles() * tile_size; ++row) {
        const int source = all.sources[side](front.row_start + row);
        if (source >= 0) rows[row] += left[source];
      }
    }
    for (int i = 1; i < front.tiles(); ++i) {
      const double* line = factors.row(i);
      subtract_images([&](std::ptrdiff_t j) { return line + j * tile_area; }, rows, 0,
                      smaller(i, front.own), rows + std::ptrdiff_t{i} * tile_size);
    }
  }
};

/// Solves with U, once the rim is known.
struct Backward {
  FrontalData all;
  int first;
  Span<double> vector;

  SOTTO_INLINE void operator()(std::int64_t index) const {
    const Factors factors(all, first + static_cast<int>(index));
    const Front& front = factors.front;
    double* rows = all.rows.data() + front.row_start;
    for (int place = 0; place < front.rim * tile_size; ++place) {
      const int number = all.rims(front.rim_start + place);
      rows[front.own * tile_size + place] = number < 0 ? 0 : vector(number);
    }
    for (int i = front.own - 1; i >= 0; --i) {
      double* part = rows + std::ptrdiff_t{i} * tile_size;
      const auto tile = [&](std::ptrdiff_t j) { return factors.tile(i, j); };
      subtract_images(tile, rows, i + 1, front.tiles(), part);
      double negative[tile_size] = {};
      subtract_images(tile, rows, i, i + 1, negative);
      for (int r = 0; r < tile_size; ++r)
        vector(front.first + i * tile_size + r) = part[r] = -negative[r];
    }
  }
};

}  // namespace

Frontal::Frontal(const Lattice& lattice, const Dissection& dissection, Memory& memory)
    : levels_(dissection.levels) {
  all_.lattice = lattice;
  all_.numbers = memory.copy_of("direct: numbers", dissection.numbers);
  all_.slots = memory.copy_of("direct: slots", dissection.slots);
  all_.rims = memory.copy_of("direct: rims", dissection.rims);
  all_.fronts = memory.copy_of("direct: fronts", dissection.fronts);
  for (int n = 0; n < 2; ++n) {
    all_.sources[n] = memory.copy_of("direct: sources", dissection.sources[n]);
    all_.remainders[n] = memory.reserve<double>("direct: remainders", dissection.remainder_size[n]);
  }
  all_.matrix = memory.reserve<double>("direct: matrix", lattice.entry(0, 0, 0, lattice.kinds));
  all_.factors = memory.reserve<double>("direct: factors", dissection.factor_size);
  all_.rows = memory.reserve<double>("direct: rows", dissection.sources[0].size());
}

void Frontal::factorise() const {
  const DeviceAccess access;
  for (int depth = static_cast<int>(levels_.size()) - 2; depth >= 0; --depth) {
    const Elimination elimination{all_, levels_[depth], all_.remainders[(depth + 1) % 2],
                                  all_.remainders[depth % 2]};
    const int count = levels_[depth + 1] - levels_[depth];
    const int most = Teams(1, 1).team_size_max(elimination, Kokkos::ParallelForTag());
    const int size = std::clamp(static_cast<int>(Device().concurrency()) / count, 1, most);
    Kokkos::parallel_for("direct: factorise", Teams(count, size), elimination);
  }
}

void Frontal::solve(const Span<double>& vector) const {
  const int depths = static_cast<int>(levels_.size()) - 1;
  for (int depth = depths - 1; depth >= 0; --depth)
    for_all("direct: forward", levels_[depth + 1] - levels_[depth],
            Forward{all_, levels_[depth], vector});
  for (int depth = 0; depth < depths; ++depth)
    for_all("direct: backward", levels_[depth + 1] - levels_[depth],
            Backward{all_, levels_[depth], vector});
}

}  // namespace sotto
