#include "solvers/coarsest.hpp"

#include "mesh/crew.hpp"
#include "solvers/sweeps.hpp"
#include "solvers/transfer.hpp"

namespace sotto {
namespace {

/// From the layer 0 across an axis, fills the ghosts at both ends.
struct WrapAround {
  FloatField field;
  int axis, period;

  template <int D>
  SOTTO_INLINE void operator()(Index<D> at) const {
    field(at.moved(axis, -1)) = field(at.moved(axis, period - 1));
    field(at.moved(axis, period)) = field(at);
  }
};

template <int D, class Value>
SOTTO_INLINE void store_and_wrap(const Crew<D>& crew, const LevelFields& level,
                                 const FloatField& field, const Value& value) {
  crew.for_each(level.box, Store<Value>{field, value});
  Box filled = level.box;
  for (int axis = 0; axis < D; ++axis) {
    const int period = level.periods.along[axis];
    if (period == 0) continue;
    filled.end[axis] = 1;
    crew.for_each(filled, WrapAround{field, axis, period});
    filled.begin[axis] = -1;
    filled.end[axis] = period + 1;
  }
}

struct PrepareCoarsest {
  Span<LevelFields> levels;
  Span<float> radii;
  int usable;

  template <int D>
  SOTTO_INLINE void operator()(const Crew<D>& crew) const {
    for (int n = 0; n < usable; ++n) {
      const LevelFields& level = levels(n);
      if (n > 0) crew.for_each(coarsened_box(level), coarsening(levels(n - 1), level));
      const float radius =
          level.box.size() == 1 ? 0 : crew.largest(level.box, CoupledShare{level.stencil});
      if (crew.leads()) radii(n) = radius;
      if (radius < easy_radius) break;
    }
  }
};

struct CycleCoarsest {
  Span<LevelFields> levels;
  Span<float> radii;
  int usable;

  template <int D>
  SOTTO_INLINE void operator()(const Crew<D>& crew) const {
    int last = 0;
    while (last + 1 < usable && !(radii(last) < easy_radius)) ++last;
    const auto weight = [&](int n, int sweep) {
      return chebyshev_weight(sweep, radii(n), D, n == last);
    };

    for (int n = 0; n <= last; ++n) {
      const LevelFields& l = levels(n);
      store_and_wrap(crew, l, l.spare, SweepFromZero{l.stencil, l.source, weight(n, 0)});
      store_and_wrap(crew, l, l.solution, Sweep{l.stencil, l.source, l.spare, weight(n, 1)});
      if (n == last) break;
      const Restriction sum = restriction(l, levels(n + 1));
      if (two_pass_transfers) crew.for_each(l.box, sum.first_pass);
      crew.for_each(levels(n + 1).parents, sum);
    }
    for (int n = last; n >= 0; --n) {
      const LevelFields& l = levels(n);
      if (n < last) {
        const Prolongation prolong = prolongation(levels(n + 1), l);
        if (two_pass_transfers) {
          crew.for_each(Prolongation::rows_box(l.box, levels(n + 1).parents), prolong.first_pass);
        }
        store_and_wrap(crew, l, l.solution, prolong);
      }
      store_and_wrap(crew, l, l.spare, Sweep{l.stencil, l.source, l.solution, weight(n, 2)});
      store_and_wrap(crew, l, l.solution, Sweep{l.stencil, l.source, l.spare, weight(n, 3)});
    }
  }
};

}  // namespace

CoarsestLevels::CoarsestLevels(const std::vector<Level>& levels, std::size_t first, Memory& memory)
    : levels_(memory.copy_of("coarsest levels",
                             std::vector<LevelFields>(levels.begin() + first, levels.end()))),
      radii_(memory.reserve<float>("coarsest radii", levels.size() - first)),
      dimensions_(levels.front().box.layout.dimensions) {}

void CoarsestLevels::prepare(bool zero_mean) {
  usable_ = static_cast<int>(levels_.size()) - (zero_mean ? 1 : 0);
  with_crew("multigrid: prepare coarsest", dimensions_, PrepareCoarsest{levels_, radii_, usable_});
}

void CoarsestLevels::cycle() const {
  with_crew("multigrid: coarsest levels", dimensions_, CycleCoarsest{levels_, radii_, usable_});
}

}  // namespace sotto
