#include "solvers/jacobian.hpp"

#include "mesh/gather.hpp"
#include "mesh/loop.hpp"

namespace sotto {
namespace {

/// Where this rank's points lie in the lattice.
struct Placed {
  Lattice lattice;
  int first[3];
  Span<int> numbers;

  Placed(const Mesh& mesh, const Frontal& frontal)
      : lattice(frontal.lattice()),
        first{mesh.first_cell(0), mesh.first_cell(1), mesh.first_cell(2)},
        numbers(frontal.numbers()) {}

  SOTTO_INLINE int point(Index<3> at) const {
    return lattice.point(first[0] + at.i, first[1] + at.j, first[2] + at.k);
  }
  SOTTO_INLINE int number(Index<3> at, int kind) const {
    return numbers(point(at) * lattice.kinds + kind);
  }
};

/// Along one axis. Points of one colour are three or more apart, so no equation reaches two of
/// them. Those left over in a periodic direction have colours of their own.
int colours(const Lattice& lattice, int axis) {
  const int points = lattice.points[axis];
  return points < 3 ? points : 3 + (lattice.periodic[axis] ? points % 3 : 0);
}

/// For each colour and each point along an axis: the step to the neighbour of that colour, plus 1.
/// It is far below zero if there is none.
std::vector<int> tabulate_steps(const Lattice& lattice, int axis) {
  const int points = lattice.points[axis];
  const int whole = lattice.periodic[axis] && points > 3 ? points - points % 3 : points;
  std::vector<int> steps(std::size_t{1} * colours(lattice, axis) * points, -100);
  for (int i = 0; i < points; ++i) {
    for (const int step : {2, 0, 1}) {
      const int other = lattice.wrapped(axis, i + step - 1);
      if (other < 0 || other == points) continue;
      steps[(other < whole ? other % 3 : 3 + other - whole) * points + i] =
          axis < lattice.dimensions ? step : 0;
    }
  }
  return steps;
}

struct Colour {
  Span<int> steps[3];  ///< from this rank's first point

  /// Which neighbour of a point has this colour; negative if none has.
  SOTTO_INLINE int neighbour(Index<3> at) const {
    return steps[0](at.i) + 3 * steps[1](at.j) + 9 * steps[2](at.k);
  }
};

void nudge_colour(const Box& box, const Placed& placed, const Colour& colour, int kind,
                  const Field& from, double nudge, const Field& to) {
  const int itself = placed.lattice.neighbours() / 2;
  for_each_point(
      "direct: nudge", box, SOTTO_LAMBDA(auto at) {
        const bool moved = colour.neighbour(at) == itself && placed.number(at, kind) >= 0;
        to(at) = from(at) + (moved ? nudge : 0);
      });
}

/// Sets one equation's derivatives by the unknowns of one kind and colour.
void store_differences(const Box& box, const Placed& placed, const Colour& colour, int row,
                       int column, double factor, const Field& after, const Field& before,
                       const Span<double>& matrix) {
  for_each_point(
      "direct: differences", box, SOTTO_LAMBDA(auto at) {
        const int which = colour.neighbour(at);
        if (which >= 0 && after(at) != before(at))
          matrix(placed.lattice.entry(placed.point(at), row, which, column)) =
              factor * (after(at) - before(at));
      });
}

}  // namespace

Lattice lattice_of(const Mesh& mesh, int kinds) {
  Lattice lattice;
  for (int axis = 0; axis < 3; ++axis) {
    const Line& line = mesh.line(axis);
    lattice.periodic[axis] = line.periodic;
    lattice.points[axis] = line.cells() + (line.periodic ? 0 : 1);
  }
  lattice.dimensions = mesh.dimensions();
  lattice.kinds = kinds;
  return lattice;
}

Jacobian::Jacobian(const Mesh& mesh, const KindFields& unknowns, const Lattice& lattice,
                   const Dissection& dissection, Memory& memory)
    : mesh_(&mesh), unknowns_(unknowns), frontal_(lattice, dissection, memory) {
  for (int axis = 0; axis < 3; ++axis)
    steps_[axis] = memory.copy_of("direct: colours", tabulate_steps(lattice, axis));
  for (int kind = 0; kind < lattice.kinds; ++kind) {
    residuals_[kind] = memory.field("direct: residual", mesh.layout());
    other_residuals_[kind] = memory.field("direct: residual", mesh.layout());
    remembered_[kind] = memory.field("direct: before", mesh.layout());
  }
}

void Jacobian::remember() const {
  for (int kind = 0; kind < frontal_.lattice().kinds; ++kind)
    copy(unknowns_[kind], remembered_[kind]);
}

void Jacobian::recall() const {
  for (int kind = 0; kind < frontal_.lattice().kinds; ++kind)
    copy(remembered_[kind], unknowns_[kind]);
}

void Jacobian::measure(const std::vector<double>& nudges,
                       const std::function<void(const KindFields&)>& evaluate) const {
  const Placed placed(*mesh_, frontal_);
  const Lattice& lattice = placed.lattice;
  const Box box = mesh_->owned(at_corners);
  const Span<double>& matrix = frontal_.matrix();
  const int count = colours(lattice, 0) * colours(lattice, 1) * colours(lattice, 2);
  clear(Field{matrix});
  for (int kind = 0; kind < lattice.kinds; ++kind) {
    for (int n = 0; n < count; ++n) {
      Colour colour;
      for (int axis = 0, rest = n; axis < 3; rest /= colours(lattice, axis++)) {
        const int skipped =
            rest % colours(lattice, axis) * lattice.points[axis] + placed.first[axis];
        colour.steps[axis] = Span<int>(steps_[axis].data() + skipped, box.end[axis]);
      }
      for (const double sign : {1.0, -1.0}) {
        nudge_colour(box, placed, colour, kind, remembered_[kind], sign * nudges[kind],
                     unknowns_[kind]);
        evaluate(sign > 0 ? residuals_ : other_residuals_);
      }
      for (int row = 0; row < lattice.kinds; ++row)
        store_differences(box, placed, colour, row, kind, -0.5 / nudges[kind], residuals_[row],
                          other_residuals_[row], matrix);
    }
    copy(remembered_[kind], unknowns_[kind]);
  }
  gather(mesh_->team(), matrix);
}

void Jacobian::solve(const Span<double>& vector) const {
  const Placed placed(*mesh_, frontal_);
  const KindFields& residuals = residuals_;
  clear(Field{vector});
  for_each_point(
      "direct: load", mesh_->owned(at_corners), SOTTO_LAMBDA(auto at) {
        for (int kind = 0; kind < placed.lattice.kinds; ++kind) {
          const int number = placed.number(at, kind);
          if (number >= 0) vector(number) = residuals[kind](at);
        }
      });
  gather(mesh_->team(), vector);
  frontal_.solve(vector);
}

void Jacobian::move(double factor, const Span<double>& vector) const {
  const Placed placed(*mesh_, frontal_);
  const KindFields& unknowns = unknowns_;
  for_each_point(
      "direct: move", mesh_->owned(at_corners), SOTTO_LAMBDA(auto at) {
        for (int kind = 0; kind < placed.lattice.kinds; ++kind) {
          const int number = placed.number(at, kind);
          if (number >= 0) unknowns[kind](at) += factor * vector(number);
        }
      });
}

}  // namespace sotto
