#include "solvers/modes.hpp"

#include <numeric>

#include "mesh/loop.hpp"
#include "solvers/eigenmodes.hpp"

namespace sotto {

namespace {

/// On even, periodic cells every mode either repeats or changes sign after half the period. The
/// sums and the differences of the two halves then have modes of their own, which halves the work.
bool folds(const Line& line) { return line.periodic && line.cells() % 2 == 0 && line.even(); }

/// Along an axis that does not fold, both points are the same, and the sign is zero.
template <int Corners>
struct Butterfly {
  FloatField field;
  Kokkos::Array<std::ptrdiff_t, 3> shifts;
  Kokkos::Array<float, 3> signs;

  SOTTO_INLINE void operator()(Index<3> at) const {
    const auto corner = [&](int n) -> float& {
      return field.values(at.offset + n % 2 * shifts[0] + n / 2 % 2 * shifts[1] +
                          n / 4 * shifts[2]);
    };
    float value[Corners];
    for (int n = 0; n < Corners; ++n) value[n] = corner(n);
    const auto along = [&](int axis, int bit) {
      for (int n = 0; n < Corners; ++n) {
        if ((n & bit) == 0) continue;
        const float high = signs[axis] * value[n];
        value[n] = value[n - bit] - high;
        value[n - bit] += high;
      }
    };
    along(0, 1);
    along(1, 2);
    along(2, 4);
    for (int n = 0; n < Corners; ++n) corner(n) = value[n];
  }
};

/// Along each axis that `halves` gives a length, replaces the halves by their sum and difference.
void fold(Box box, const std::array<int, 3>& halves, const FloatField& field) {
  Kokkos::Array<std::ptrdiff_t, 3> shifts{};
  Kokkos::Array<float, 3> signs{};
  for (int axis = 0; axis < 3; ++axis) {
    box.end[axis] -= halves[axis];
    shifts[axis] = halves[axis] * box.layout.stride(axis);
    signs[axis] = halves[axis] > 0 ? 1 : 0;
  }
  if (halves[2] > 0) return for_each_point("modes: fold", box, Butterfly<8>{field, shifts, signs});
  if (halves[0] + halves[1] > 0)
    for_each_point("modes: fold", box, Butterfly<4>{field, shifts, signs});
}

}  // namespace

bool Modes::serve(const Mesh& mesh) {
  double points = 0;
  double cells = 1;
  double search = 0;
  for (int axis = 0; axis < mesh.dimensions(); ++axis) {
    const double count = mesh.line(axis).cells();
    points += folds(mesh.line(axis)) ? count / 2 : count;
    cells *= count;
    if (!mesh.line(axis).even()) search += count * count * count;
  }
  // Finding the modes of uneven cells may cost about a step. In far thinner cells, the rounding of
  // the smooth modes would swamp the rough ones.
  return mesh.team().size() == 1 && mesh.dimensions() > 1 &&
         points <= Transform::worthwhile_points() && search <= 30 * cells &&
         mesh.longest_side() <= 1e4 * mesh.narrowest_cell();
}

Modes::Modes(const Mesh& mesh, const Staggering& staggering, const WallRules& walls,
             Memory& memory) {
  for (int axis = 0; axis < 3; ++axis) {
    Direction& along = along_[axis];
    along.nodes = finest_nodes(mesh, axis, staggering[axis], walls[axis]);
    const int count = along.nodes.count();
    halves_[axis] = folds(mesh.line(axis)) ? count / 2 : 0;
    const int block = count - halves_[axis];
    const int pitch = (block + Transform::overrun - 1) / Transform::overrun * Transform::overrun;
    const std::size_t size = std::size_t{1} * count * pitch + Transform::overrun;
    for (Transform* way : {&along.forward, &along.backward})
      *way = {axis, block, pitch, memory.reserve<float>("modes", size)};
    along.values = memory.reserve<float>("eigenvalues", count);
  }
  if (memory.use() == Memory::allocating) find(mesh);
}

void Modes::find(const Mesh& mesh) {
  for (int axis = 0; axis < 3; ++axis) {
    const Direction& along = along_[axis];
    const Eigenmodes modes = find_eigenmodes(mesh.line(axis), along.nodes);
    const int count = along.nodes.count();
    const std::size_t pitch = along.forward.pitch;
    // In these units the matrices are of the order of 1, and the equation's factors are the true
    // ones, whatever the size of the box.
    const double scale = std::sqrt(along.nodes.length / mesh.line(axis).cells());
    std::vector<float> forward(along.forward.entries.size());
    std::vector<float> backward(forward.size());
    std::vector<float> values(count);
    const int block = along.forward.block;
    std::array<int, 2> filled{};
    for (int mode = 0; mode < count; ++mode) {
      const std::vector<double>& shape = modes.shapes[mode];
      const bool flips = block < count && std::inner_product(shape.begin() + block, shape.end(),
                                                             shape.begin(), 0.0) < 0;
      const int first = flips ? block : 0;
      const int place = filled[flips ? 1 : 0]++;
      values[first + place] = modes.values[mode];
      for (int node = 0; node < block; ++node) {
        forward[(first + node) * pitch + place] = backward[(first + place) * pitch + node] =
            scale * shape[node];
      }
    }
    upload(forward, along.forward.entries);
    upload(backward, along.backward.entries);
    upload(values, along.values);
  }
}

void Modes::solve(const Box& box, const Coefficients& coefficients, const FloatField& field,
                  const FloatField& spare) const {
  const Region region("modes");
  const bool deep = box.layout.dimensions == 3;
  fold(box, halves_, field);
  Transform::apply_pair(box, along_[0].forward, along_[1].forward, field, spare, field);
  if (deep) along_[2].forward.apply(box, field, spare);

  const FloatField amplitudes = deep ? spare : field;
  const Span<float> x = along_[0].values;
  const Span<float> y = along_[1].values;
  const Span<float> z = along_[2].values;
  const auto absorption = static_cast<float>(coefficients.absorption);
  const auto diffusivity = static_cast<float>(coefficients.diffusivity);
  const float least = coefficients.zero_mean ? 0 : -1;
  for_each_point(
      "modes: divide", box, SOTTO_LAMBDA(auto at) {
        const float value = x(at.i) + (y(at.j) + z(at.k));
        const float amplitude = amplitudes(at) / (absorption + diffusivity * value);
        amplitudes(at) = value > least ? amplitude : 0;
      });

  if (deep) along_[2].backward.apply(box, spare, field);
  Transform::apply_pair(box, along_[1].backward, along_[0].backward, field, spare, field);
  fold(box, halves_, field);
}

}  // namespace sotto
