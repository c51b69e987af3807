#include "mesh/halo.hpp"

#include <algorithm>

#include "mesh/local_ghosts.hpp"
#include "mesh/loop.hpp"

namespace sotto {
namespace {

/// Layer 0 across an axis, for each field of a batch: i and j run over the layer, and k over the
/// fields. It spans the other directions' ghosts, which fills the corners.
struct Side {
  Side(const Box& block, int axis, int fields) {
    const Box layer = block.with_ghosts().layer(axis, 0);
    const int a = axis == 0 ? 1 : 0;
    const int b = axis == 2 ? 1 : 2;
    box = {{}, {layer.begin[a], layer.begin[b], 0}, {layer.end[a], layer.end[b], fields}};
    // The loop's own offsets number the values of a message.
    box.layout.stride_y = box.extent(0);
    box.layout.stride_z = box.layout.stride_y * box.extent(1);
    box.layout.origin = -box.begin[0] - box.begin[1] * box.layout.stride_y;
    points = {block.layout.origin, block.layout.stride(a), block.layout.stride(b)};
  }

  struct Points {
    std::ptrdiff_t origin, stride_i, stride_j;

    template <int D>
    SOTTO_INLINE std::ptrdiff_t operator()(Index<D> at) const {
      return origin + at.i * stride_i + at.j * stride_j;
    }
  };

  Box box;
  Points points{};  ///< their offsets in a field
};

template <int Layers, class T, int Capacity>
void wrap_around(const Box& box, int axis, const HaloBatchOf<T, Capacity>& batch) {
  const Side side(box, axis, batch.count);
  const Side::Points point = side.points;
  const std::ptrdiff_t step = box.layout.stride(axis);
  const std::ptrdiff_t period = box.end[axis] * step;
  for_each_point(
      "halo: periodic", side.box, SOTTO_LAMBDA(auto at) {
        T* const first = &batch.fields[at.k].values(point(at));
        // From the inside out, so that a short period repeats.
        for (int n = 0; n < Layers; ++n) {
          first[-(n + 1) * step] = first[period - (n + 1) * step];
          first[period + n * step] = first[n * step];
        }
      });
}

template <class T, int Capacity>
void apply_wall(const Box& box, int axis, int high, const HaloBatchOf<T, Capacity>& batch) {
  Kokkos::Array<WallRule, Capacity> rules;
  for (int n = 0; n < batch.count; ++n) {
    if (batch.rules[n] == nullptr) return;
    rules[n] = (*batch.rules[n])[axis][high];
  }
  const Side side(box, axis, batch.count);
  const Side::Points point = side.points;
  const std::ptrdiff_t step = box.layout.stride(axis);
  const std::ptrdiff_t wall = step * high * box.end[axis];
  const std::ptrdiff_t ghost = high == 0 ? -step : wall;
  const std::ptrdiff_t inner = high == 0 ? 0 : wall - step;
  for_each_point(
      "halo: wall", side.box, SOTTO_LAMBDA(auto at) {
        const Span<T>& values = batch.fields[at.k].values;
        const WallRule& rule = rules[at.k];
        if (rule.kind == WallRule::vanish) {
          values(point(at) + wall) = 0;
        } else if (rule.kind != WallRule::untouched) {
          const SideValues& given = rule.offset;
          const T offset =
              given.values.size() > 0 ? given.values(given.offset_on_side(at.i, at.j)) : 0;
          const T inside = values(point(at) + inner);
          values(point(at) + ghost) =
              rule.kind == WallRule::mirror ? offset + inside : offset - inside;
        }
      });
}

/// Copies some layers of each field into the messages for the low and the high side, or back out of
/// them. `layers` are the places of the lowest along the axis.
template <class T, int Capacity>
void transfer_layers(const Box& box, int axis, const int (&ranks)[2], std::array<int, 2> layers,
                     const HaloBatchOf<T, Capacity>& batch, char* bytes, bool pack) {
  const int depth = box.layout.ghosts(axis);
  const int count = batch.count * depth;
  Side side(box, axis, 2 * count);
  const Span<T> message(reinterpret_cast<T*>(bytes), side.box.size());
  if (ranks[0] < 0) side.box.begin[2] = count;
  if (ranks[1] < 0) side.box.end[2] = count;
  const Side::Points point = side.points;
  const std::ptrdiff_t step = box.layout.stride(axis);
  const int low = layers[0];
  const int high = layers[1];
  for_each_point(
      pack ? "halo: pack" : "halo: unpack", side.box, SOTTO_LAMBDA(auto at) {
        const int n = at.k % count;
        const int layer = (at.k < count ? low : high) + n % depth;
        T& value = batch.fields[n / depth].values(point(at) + layer * step);
        if (pack) {
          message(at.offset) = value;
        } else {
          value = message(at.offset);
        }
      });
}

/// As fill_local_ghosts, in a launch for each wall and each periodic axis.
template <class Batch>
void fill_side_by_side(const Box& box, const Neighbours& neighbours, const Batch& batch,
                       bool walls_only) {
  // Walls come first, so that the ghosts behind them are passed on to the corners.
  for (int axis = 0; axis < box.layout.dimensions; ++axis) {
    for (int side = 0; side < 2; ++side) {
      if (neighbours.rank[axis][side] == Neighbours::wall) apply_wall(box, axis, side, batch);
    }
  }
  for (int axis = 0; axis < box.layout.dimensions && !walls_only; ++axis) {
    if (neighbours.rank[axis][0] != Neighbours::itself) continue;
    if (box.layout.ghosts(axis) == 1) {
      wrap_around<1>(box, axis, batch);
    } else {
      wrap_around<wide_reach>(box, axis, batch);
    }
  }
}

}  // namespace

Periods periods_of(const Box& box, const Neighbours& neighbours) {
  Periods periods;
  for (int axis = 0; axis < box.layout.dimensions; ++axis) {
    if (neighbours.rank[axis][0] == Neighbours::itself) periods.along[axis] = box.end[axis];
  }
  return periods;
}

SideValues side_values(Memory& memory, const Box& box, int axis) {
  const int pitch = box.end[axis == 0 ? 1 : 0] + 2 * wide_reach;
  const int rows = box.end[axis == 2 ? 1 : 2] + 2 * wide_reach;
  return {memory.zeros("wall values", std::size_t{1} * pitch * rows).values, axis, pitch};
}

Halo::Halo(const Box& box, const Neighbours& neighbours, Memory& memory,
           std::size_t bytes_per_point)
    : box_(box), neighbours_(neighbours) {
  std::size_t points = 0;
  for (int axis = 0; axis < box.layout.dimensions; ++axis) {
    if (std::max(neighbours.rank[axis][0], neighbours.rank[axis][1]) < 0) continue;
    points = std::max<std::size_t>(points, Side(box, axis, box.layout.ghosts(axis)).box.size());
  }
  if (points == 0) return;
  messages_ = memory.reserve<char>("halo messages", 4 * points * bytes_per_point);
  if (!Kokkos::SpaceAccessibility<Device, Kokkos::HostSpace>::accessible &&
      !Team::reaches_device()) {
    staged_messages_.resize(messages_.size());
  }
}

template <class Batch>
void Halo::swap_with_ranks(const Batch& batch) const {
  for (int axis = 0; axis < box_.layout.dimensions; ++axis) {
    const int(&ranks)[2] = neighbours_.rank[axis];
    if (ranks[0] < 0 && ranks[1] < 0) continue;
    const int end = box_.end[axis];
    const int depth = box_.layout.ghosts(axis);
    const std::size_t bytes =
        Side(box_, axis, batch.count * depth).box.size() * sizeof(*batch.fields[0].values.data());
    char* const device = messages_.data();
    transfer_layers(box_, axis, ranks, {0, end - depth}, batch, device, true);
    Device().fence();

    const bool staged = !staged_messages_.empty();
    char* const buffer = staged ? staged_messages_.data() : device;
    if (staged) download_bytes(device, buffer, 2 * bytes);
    box_.team->swap({ranks[0], buffer, buffer + 2 * bytes},
                    {ranks[1], buffer + bytes, buffer + 3 * bytes}, bytes);
    if (staged) upload_bytes(buffer + 2 * bytes, device + 2 * bytes, 2 * bytes);
    transfer_layers(box_, axis, ranks, {-depth, end}, batch, device + 2 * bytes, false);
  }
}

template <class Batch>
void Halo::fill_sides(const Batch& batch, bool walls_only) const {
  if constexpr (launches_are_dear) {
    fill_local_ghosts(box_, neighbours_, batch, walls_only);
  } else {
    fill_side_by_side(box_, neighbours_, batch, walls_only);
  }
  // Messages span the other directions' ghosts, and so bring the corners.
  if (!walls_only) swap_with_ranks(batch);
}

void Halo::fill(const HaloBatch& batch) const { fill_sides(batch, false); }

void Halo::fill(const FloatField& field, const WallRules* rules) const {
  fill_sides(HaloBatchOf<float, 1>().add(field, rules), false);
}

void Halo::fill_from_ranks(const FloatField& field) const {
  swap_with_ranks(HaloBatchOf<float, 1>().add(field, nullptr));
}

void Halo::refill_walls(const Vector& vector, const VectorRules& rules) const {
  fill_sides(HaloBatch().add(vector, rules), true);
}

}  // namespace sotto
