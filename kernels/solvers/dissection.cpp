#include "solvers/dissection.hpp"

#include <algorithm>
#include <utility>

namespace sotto {
namespace {

/// A part with no more unknowns than this is not cut.
constexpr int leaf_size = 32;

struct Part {
  std::array<int, 3> begin, end;

  [[nodiscard]] int extent(int axis) const { return end[axis] - begin[axis]; }
  [[nodiscard]] double size() const { return 1.0 * extent(0) * extent(1) * extent(2); }

  template <class Visit>
  void for_points(const Visit& visit) const {
    for (int k = begin[2]; k < end[2]; ++k) {
      for (int j = begin[1]; j < end[1]; ++j) {
        for (int i = begin[0]; i < end[0]; ++i) visit(std::array<int, 3>{i, j, k});
      }
    }
  }
};

int pad_to_tiles(std::vector<int>& list, std::size_t start) {
  list.resize((list.size() + tile_size - 1) / tile_size * tile_size, -1);
  return static_cast<int>((list.size() - start) / tile_size);
}

class Dissector {
 public:
  Dissector(const Lattice& lattice, const std::vector<Kind>& kinds)
      : lattice_(lattice), kinds_(kinds) {
    result.numbers.assign(std::size_t{1} * lattice.size() * lattice.kinds, -1);
    for (const bool last : {false, true}) {
      for (int kind = 0; kind < lattice.kinds; ++kind) {
        if (kinds[kind].constrains == last) order_.push_back(kind);
      }
    }
  }

  /// Makes the fronts of a level's parts, and returns the parts of the next.
  std::vector<Part> cut(const std::vector<Part>& parts) {
    const std::size_t depth = result.levels.size();
    const int next_level = static_cast<int>(result.fronts.size() + parts.size());
    result.levels.push_back(static_cast<int>(result.fronts.size()));
    std::vector<Part> halves;
    std::int64_t remainders = 0;
    for (const Part& part : parts) {
      Front front{};
      front.children[0] = front.children[1] = -1;
      Part plane = part;
      if (const int axis = axis_to_cut(part); axis >= 0) {
        plane.begin[axis] = is_ring(part, axis) ? 0 : part.begin[axis] + part.extent(axis) / 2;
        plane.end[axis] = plane.begin[axis] + 1;
        std::array<Part, 2> sides{part, part};
        sides[0].end[axis] = plane.begin[axis];
        sides[1].begin[axis] = plane.end[axis];
        for (int side = 0; side < 2; ++side) {
          if (sides[side].size() == 0) continue;
          front.children[side] = next_level + static_cast<int>(halves.size());
          halves.push_back(sides[side]);
        }
      }
      number_own(plane, front);
      list_rim(part, front);
      front.factor_start = result.factor_size;
      result.factor_size += front.tiles_before(front.tiles()) * 2 * tile_area;
      front.remainder_start = remainders;
      remainders += square(std::int64_t{front.rim}) * tile_area;
      const double own = front.own * tile_size;
      const double rim = front.rim * tile_size;
      result.operations += 2 * own * (own * own / 3 + rim * (own + rim));
      result.fronts.push_back(front);
    }
    result.remainder_size[depth % 2] = std::max(result.remainder_size[depth % 2], remainders);
    return halves;
  }

  void link_children() {
    std::vector<int> row_of(result.slots.size());
    for (Front& front : result.fronts) {
      front.row_start = static_cast<std::int64_t>(result.sources[0].size());
      const int own = front.own * tile_size;
      for (int row = 0; row < own; ++row) row_of[front.first + row] = row;
      for_rim(front, [&](int place, int number) { row_of[number] = own + place; });
      for (int side = 0; side < 2; ++side) {
        std::vector<int>& sources = result.sources[side];
        sources.resize(sources.size() + std::size_t{tile_size} * front.tiles(), -1);
        if (front.children[side] < 0) continue;
        for_rim(result.fronts[front.children[side]],
                [&](int place, int number) { sources[front.row_start + row_of[number]] = place; });
      }
    }
  }

  Dissection result;

 private:
  [[nodiscard]] bool is_ring(const Part& part, int axis) const {
    return lattice_.periodic[axis] && part.extent(axis) == lattice_.points[axis];
  }

  /// A ring takes two cuts to part, so it counts as half as long.
  [[nodiscard]] int axis_to_cut(const Part& part) const {
    int best = -1;
    double longest = 0;
    for (int axis = 0; axis < lattice_.dimensions; ++axis) {
      const double length = part.extent(axis) * (is_ring(part, axis) ? 0.5 : 1);
      if (part.extent(axis) < 3 || length <= longest) continue;
      longest = length;
      best = axis;
    }
    return part.size() * lattice_.kinds > leaf_size ? best : -1;
  }

  [[nodiscard]] int slot(const std::array<int, 3>& at, int kind) const {
    return lattice_.point(at[0], at[1], at[2]) * lattice_.kinds + kind;
  }

  void number(const std::array<int, 3>& at, int kind) {
    const Kind& its = kinds_[kind];
    for (int axis = 0; axis < 3; ++axis) {
      if (at[axis] < its.begin[axis] || at[axis] >= its.end[axis]) return;
    }
    int& given = result.numbers[slot(at, kind)];
    if (given >= 0 || (its.floats && at == its.begin)) return;
    given = static_cast<int>(result.slots.size());
    result.slots.push_back(slot(at, kind));
  }

  /// Pivots are not sought, so a pressure must follow the velocities that it moves. Walls and
  /// planes enclose the part in the first corner, which leaves the level of its pressure free; so
  /// the pressure in that corner waits for the first plane.
  void number_own(const Part& plane, Front& front) {
    front.first = static_cast<int>(result.slots.size());
    for (const int kind : order_) {
      plane.for_points([&](const auto& at) { number(at, kind); });
      if (kinds_[kind].constrains && result.fronts.empty()) number({0, 0, 0}, kind);
    }
    front.own = pad_to_tiles(result.slots, front.first);
  }

  void list_rim(const Part& part, Front& front) {
    std::vector<int>& rims = result.rims;
    front.rim_start = static_cast<std::int64_t>(rims.size());
    Part grown = part;
    for (int axis = 0; axis < lattice_.dimensions; ++axis) {
      if (lattice_.periodic[axis] || part.begin[axis] > 0) --grown.begin[axis];
      if (lattice_.periodic[axis] || part.end[axis] < lattice_.points[axis]) ++grown.end[axis];
    }
    grown.for_points([&](std::array<int, 3> at) {
      bool above = false;
      for (int axis = 0; axis < 3; ++axis) {
        above = above || at[axis] == part.end[axis];
        at[axis] = lattice_.wrapped(axis, at[axis]);
      }
      for (int kind = 0; kind < lattice_.kinds; ++kind) {
        const int found = result.numbers[slot(at, kind)];
        if (found >= 0 && found < front.first && !(above && kinds_[kind].constrains))
          rims.push_back(found);
      }
    });
    std::sort(rims.begin() + front.rim_start, rims.end());
    rims.erase(std::unique(rims.begin() + front.rim_start, rims.end()), rims.end());
    front.rim = pad_to_tiles(rims, front.rim_start);
  }

  template <class Visit>
  void for_rim(const Front& front, const Visit& visit) const {
    for (int place = 0; place < front.rim * tile_size; ++place) {
      const int found = result.rims[front.rim_start + place];
      if (found >= 0) visit(place, found);
    }
  }

  Lattice lattice_;
  std::vector<Kind> kinds_;
  std::vector<int> order_;  ///< of the kinds within a front
};

}  // namespace

std::optional<Dissection> dissect(const Lattice& lattice, const std::vector<Kind>& kinds,
                                  double most_bytes) {
  std::vector<Part> parts{{{0, 0, 0}, {lattice.points[0], lattice.points[1], lattice.points[2]}}};
  // No unknown takes less than a kilobyte, and they are numbered by ints.
  if (parts[0].size() * lattice.kinds > std::min(most_bytes / 1000, 1e9)) return std::nullopt;
  Dissector dissector(lattice, kinds);
  Dissection& result = dissector.result;
  while (!parts.empty()) {
    parts = dissector.cut(parts);
    if (result.bytes() > most_bytes) return std::nullopt;
  }
  result.levels.push_back(static_cast<int>(result.fronts.size()));
  dissector.link_children();
  return std::move(result);
}

}  // namespace sotto
