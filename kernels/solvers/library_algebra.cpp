#include <KokkosBlas1_axpby.hpp>
#include <KokkosBlas1_dot.hpp>
#include <KokkosBlas1_mult.hpp>
#include <KokkosBlas1_scal.hpp>

#include "solvers/couplings.hpp"
#include "solvers/step_sums.hpp"

namespace sotto {
namespace {

/// Hands `operation` the spans as Views. The library wakes every thread of a CPU, however short
/// they are, so short ones go to its serial back end.
template <class Operation, class T, class... Others>
auto on_views(const Operation& operation, const Span<T>& first, const Span<Others>&... others) {
  const DeviceAccess access;
#if defined(KOKKOS_ENABLE_SERIAL) && !defined(SOTTO_FLAT_LOOPS)
  constexpr std::size_t worth_threads = 32768;
  if (first.size() < worth_threads) {
    return operation(Kokkos::View<T*, Kokkos::Serial, Kokkos::MemoryUnmanaged>(first),
                     Kokkos::View<Others*, Kokkos::Serial, Kokkos::MemoryUnmanaged>(others)...);
  }
#endif
  return operation(first, others...);
}

/// y = a x
template <class T>
void scal(T a, const Span<float>& x, const Span<T>& y) {
  on_views([a](auto from, auto to) { KokkosBlas::scal(to, a, from); }, x, y);
}

/// y = keep y + a d x, point by point.
void mult(float keep, const Span<float>& y, float a, const Span<float>& d, const Span<float>& x) {
  on_views([=](auto to, auto by, auto from) { KokkosBlas::mult(keep, to, a, by, from); }, y, d, x);
}

/// y += C x, one diagonal of C at a time. On a CPU that vectorises, and takes a quarter of the time
/// of a sparse product. It leaves finite rubbish in the ghosts of y.
[[maybe_unused]] void add_diagonals(const Level& level, const FloatField& x, const FloatField& y) {
  const Layout& layout = level.box.layout;
  for (int axis = 0; axis < layout.dimensions; ++axis) {
    const std::ptrdiff_t step = layout.stride(axis);
    const auto from = [&](const FloatField& field, std::ptrdiff_t first) {
      return Span<float>(field.values.data() + first, layout.size - step);
    };
    const Span<float> conductance = from(level.stencil.conductance[axis], step);
    mult(1, from(y, step), 1, conductance, from(x, 0));
    mult(1, from(y, 0), 1, conductance, from(x, step));
  }
}

void invert_diagonal(const Level& level, const FloatField& inverse) {
  const Stencil stencil = level.stencil;
  for_each_near(
      "matrix: diagonal", level.box,
      SOTTO_LAMBDA(auto at) { inverse(at) = 1 / stencil.diagonal(at); });
}

/// A x, given C x. On thin cells the two terms cancel to more digits than single precision has.
struct DiagonalLessCouplings {
  Stencil stencil;
  Field coupled;

  template <int D>
  SOTTO_INLINE float apply(const FloatField& x, Index<D> at) const {
    return stencil.diagonal<double>(at) * x(at) - coupled(at);
  }
};

class LibraryAlgebra : public Algebra {
 public:
  LibraryAlgebra(const std::vector<Level>& levels, std::size_t count, KrylovSpace& space,
                 std::deque<Graph>& graphs, Memory& memory)
      : team_(levels.front().box.team) {
    if (!space.wide_direction.exists()) {
      const std::size_t size = levels.front().box.layout.size;
      space.wide_direction = {memory.reserve<double>("wide direction", size)};
      space.wide_neighbours = {memory.reserve<double>("wide neighbours", size)};
    }
    wide_ = space.wide_direction;
    coupled_ = space.wide_neighbours;
    for (std::size_t depth = 0; depth < count; ++depth) {
      const Level& level = levels[depth];
      inverse_diagonals_.push_back({memory.reserve<float>("diagonal", level.box.layout.size)});
      if (depth == 0 || launches_are_dear) couplings_.emplace_back(level, graphs, memory);
    }
  }

  void prepare(const Level& level) override {
    // Zeros in the ghosts keep those of the solution zero behind walls.
    if (level.depth == cleared_) clear(inverse_diagonals_[cleared_++]);
    invert_diagonal(level, inverse_diagonals_[level.depth]);
    if (level.depth < couplings_.size()) couplings_[level.depth].assemble(level);
  }

  void relax(const Level& level, float first, float second, bool from_zero) const override {
    if (from_zero) {
      blend(level, 0, first, level.source);
    } else {
      sweep(level, first);
    }
    sweep(level, second);
  }

  [[nodiscard]] StepSums apply(const Level& level, const StepVectors& vectors) const override {
    scal(1.0, vectors.direction.values, wide_.values);
    couplings_.front().multiply(wide_, coupled_);
    return apply_and_sum("krylov: sums", level.box, DiagonalLessCouplings{level.stencil, coupled_},
                         vectors);
  }

  void scale(double a, const FloatField& x, const FloatField& y) const override {
    scal(static_cast<float>(a), x.values, y.values);
  }

  void combine(double a, const FloatField& x, double b, const FloatField& y) const override {
    const auto axpby = [a, b](auto from, auto to) {
      KokkosBlas::axpby(static_cast<float>(a), from, static_cast<float>(b), to);
    };
    on_views(axpby, x.values, y.values);
  }

  [[nodiscard]] double dot(const FloatField& x, const FloatField& y) const override {
    double sum = on_views([](auto a, auto b) -> double { return KokkosBlas::dot(a, b); }, x.values,
                          y.values);
    if (team_ != nullptr) team_->combine(&sum, 1, 0);
    return sum;
  }

 private:
  /// x = (1 - weight) x + weight (source + C x) / diagonal
  void sweep(const Level& level, float weight) const {
    scale(1, level.source, level.spare);
    if constexpr (launches_are_dear) {
      couplings_[level.depth].add_product(level.solution, level.spare);
    } else {
      add_diagonals(level, level.solution, level.spare);
    }
    blend(level, 1 - weight, weight, level.spare);
  }

  /// x = keep x + weight inflow / diagonal
  void blend(const Level& level, float keep, float weight, const FloatField& inflow) const {
    mult(keep, level.solution.values, weight, inverse_diagonals_[level.depth].values,
         inflow.values);
    level.halo->fill(level.solution);
  }

  const Team* team_;
  Field wide_, coupled_;
  std::vector<FloatField> inverse_diagonals_;
  std::vector<Couplings> couplings_;
  std::size_t cleared_ = 0;  ///< how many of the diagonals
};

}  // namespace

std::unique_ptr<Algebra> library_algebra(const std::vector<Level>& levels, std::size_t count,
                                         KrylovSpace& space, std::deque<Graph>& graphs,
                                         Memory& memory) {
  return std::make_unique<LibraryAlgebra>(levels, count, space, graphs, memory);
}

}  // namespace sotto
