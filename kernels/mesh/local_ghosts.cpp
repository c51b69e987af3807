#include "mesh/local_ghosts.hpp"

#include "mesh/loop.hpp"

namespace sotto {
namespace {

/// Traces each ghost back to a point that no thread writes, so the order of threads is free. Where
/// sides meet, several threads write the same value.
template <class T, int Capacity>
struct TraceGhosts {
  struct Side {
    int axis, high;
    std::int64_t end;  ///< of its threads' numbers
  };

  Box box, with_ghosts;
  Periods periods;
  Side sides[6];
  std::int64_t per_field = 0;
  FieldOf<T> fields[Capacity];
  WallRule rules[Capacity][3][2];  ///< `untouched` where there is no wall

  SOTTO_INLINE void operator()(std::int64_t thread) const {
    const int field = static_cast<int>(thread / per_field);
    int at[3];
    locate(thread - field * per_field, field, at);
    const std::ptrdiff_t target = box.layout.offset(at[0], at[1], at[2]);
    for (int axis = 0; axis < 3; ++axis) {
      const int period = periods.along[axis];
      if (period > 0) at[axis] = (at[axis] + wide_reach * period) % period;
    }

    // Walls act in the order x, y, z, and so are traced back from z.
    T offsets[3] = {0, 0, 0};
    T signs[3] = {1, 1, 1};
    bool vanishes = false;
    for (int axis = 2; axis >= 0 && !vanishes; --axis) {
      const int high = at[axis] == box.end[axis] ? 1 : 0;
      const WallRule& rule = rules[field][axis][high];
      if (rule.kind == WallRule::vanish) {
        vanishes = at[axis] == high * box.end[axis];
      } else if (rule.kind != WallRule::untouched && (high == 1 || at[axis] < 0)) {
        const SideValues& given = rule.offset;
        if (given.values.size() > 0)
          offsets[axis] = given.values(given.offset(at[0], at[1], at[2]));
        signs[axis] = rule.kind == WallRule::mirror ? 1 : -1;
        at[axis] += 1 - 2 * high;
      }
    }

    const std::ptrdiff_t source = box.layout.offset(at[0], at[1], at[2]);
    if (source == target && !vanishes) return;
    T value = vanishes ? 0 : fields[field].values(source);
    for (int axis = 0; axis < 3; ++axis) value = offsets[axis] + signs[axis] * value;
    fields[field].values(target) = value;
  }

  SOTTO_INLINE void locate(std::int64_t number, int field, int (&at)[3]) const {
    int side = 0;
    while (number >= sides[side].end) ++side;
    if (side > 0) number -= sides[side - 1].end;
    const int axis = sides[side].axis;
    const int a = axis == 0 ? 1 : 0;
    const int b = axis == 2 ? 1 : 2;
    at[a] = with_ghosts.begin[a] + static_cast<int>(number % with_ghosts.extent(a));
    number /= with_ghosts.extent(a);
    at[b] = with_ghosts.begin[b] + static_cast<int>(number % with_ghosts.extent(b));
    const int layer = static_cast<int>(number / with_ghosts.extent(b));
    const int first_written = rules[field][axis][0].kind == WallRule::vanish ? 0 : -1;
    at[axis] = sides[side].high == 1 ? box.end[axis] + layer : first_written - layer;
  }
};

template <class T, int Capacity>
void trace_ghosts(const Box& box, const Neighbours& neighbours,
                  const HaloBatchOf<T, Capacity>& batch, bool walls_only) {
  TraceGhosts<T, Capacity> trace{};
  trace.box = box;
  trace.with_ghosts = box.with_ghosts();
  if (!walls_only) trace.periods = periods_of(box, neighbours);
  int sides = 0;
  for (int axis = 0; axis < 3; ++axis) {
    for (int high = 0; high < 2; ++high) {
      const bool wall =
          axis < box.layout.dimensions && neighbours.rank[axis][high] == Neighbours::wall;
      bool written = trace.periods.along[axis] > 0;
      for (int n = 0; n < batch.count; ++n) {
        WallRule& rule = trace.rules[n][axis][high];
        rule.kind = WallRule::untouched;
        if (wall && batch.rules[n] != nullptr) rule = (*batch.rules[n])[axis][high];
        written = written || rule.kind != WallRule::untouched;
      }
      if (!written) continue;
      trace.per_field += trace.with_ghosts.layer(axis, 0).size() * box.layout.ghosts(axis);
      trace.sides[sides++] = {axis, high, trace.per_field};
    }
  }
  for (int n = 0; n < batch.count; ++n) trace.fields[n] = batch.fields[n];
  if (sides > 0) for_all("halo", trace.per_field * batch.count, trace);
}

}  // namespace

void fill_local_ghosts(const Box& box, const Neighbours& neighbours, const HaloBatch& batch,
                       bool walls_only) {
  trace_ghosts(box, neighbours, batch, walls_only);
}

void fill_local_ghosts(const Box& box, const Neighbours& neighbours,
                       const HaloBatchOf<float, 1>& batch, bool walls_only) {
  trace_ghosts(box, neighbours, batch, walls_only);
}

}  // namespace sotto
