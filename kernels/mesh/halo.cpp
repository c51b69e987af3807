#include "mesh/halo.hpp"

#include <algorithm>

#include "mesh/loop.hpp"

namespace sotto {
namespace {

/// Layer 0 across an axis. It spans the other directions' ghosts, which fills the corners.
Box side_of(const Box& box, int axis) { return box.grown(1, 1).layer(axis, 0); }

template <class T, int Capacity>
void wrap_around(const Box& box, int axis, const HaloBatchOf<T, Capacity>& batch) {
  const std::ptrdiff_t step = box.layout.stride(axis);
  const std::ptrdiff_t period = box.end[axis] * step;
  for_each_point(
      "halo: periodic", side_of(box, axis), SOTTO_LAMBDA(auto at) {
        for (int n = 0; n < (Capacity == 1 ? 1 : batch.count); ++n) {
          const Span<T>& values = batch.fields[n].values;
          values(at.offset - step) = values(at.offset + period - step);
          values(at.offset + period) = values(at.offset);
        }
      });
}

template <class T, int Capacity>
void apply_wall(const Box& box, int axis, int side, const HaloBatchOf<T, Capacity>& batch) {
  Kokkos::Array<WallRule, Capacity> rules;
  for (int n = 0; n < batch.count; ++n) {
    if (batch.rules[n] == nullptr) return;
    rules[n] = (*batch.rules[n])[axis][side];
  }
  const std::ptrdiff_t step = box.layout.stride(axis);
  const std::ptrdiff_t wall = side * box.end[axis] * step;
  const std::ptrdiff_t ghost = side == 0 ? -step : wall;
  const std::ptrdiff_t inner = side == 0 ? 0 : wall - step;
  for_each_point(
      "halo: wall", side_of(box, axis), SOTTO_LAMBDA(auto at) {
        for (int n = 0; n < batch.count; ++n) {
          const Span<T>& values = batch.fields[n].values;
          const WallRule& rule = rules[n];
          if (rule.kind == WallRule::vanish) {
            values(at.offset + wall) = 0;
          } else if (rule.kind != WallRule::untouched) {
            const T offset = rule.offset.values.size() > 0 ? rule.offset(at) : 0;
            const T inside = values(at.offset + inner);
            values(at.offset + ghost) =
                rule.kind == WallRule::mirror ? offset + inside : offset - inside;
          }
        }
      });
}

/// Copies one layer of each field into a message, or back out of it.
template <class T, int Capacity>
void transfer_layer(const Box& layer, const HaloBatchOf<T, Capacity>& batch, char* bytes,
                    bool pack) {
  const std::int64_t points = layer.size();
  const Span<T> message(reinterpret_cast<T*>(bytes), points * batch.count);
  for_each_point(
      pack ? "halo: pack" : "halo: unpack", layer, SOTTO_LAMBDA(auto at) {
        const std::int64_t row =
            at.j - layer.begin[1] + std::int64_t{layer.extent(1)} * (at.k - layer.begin[2]);
        const std::int64_t point = at.i - layer.begin[0] + layer.extent(0) * row;
        for (int n = 0; n < (Capacity == 1 ? 1 : batch.count); ++n) {
          T& sent = message(n * points + point);
          T& stored = batch.fields[n](at);
          (pack ? sent : stored) = pack ? stored : sent;
        }
      });
}

}  // namespace

SideValues side_values(Memory& memory, const Box& box, int axis) {
  const int pitch = box.end[axis == 0 ? 1 : 0] + 2;
  const int rows = box.end[axis == 2 ? 1 : 2] + 2;
  return {memory.copy_of("wall values", std::vector<double>(std::size_t{1} * pitch * rows)), axis,
          pitch};
}

Halo::Halo(const Box& box, const Neighbours& neighbours, Memory& memory,
           std::size_t bytes_per_point)
    : box_(box), neighbours_(neighbours) {
  std::size_t points = 0;
  for (int axis = 0; axis < box.layout.dimensions; ++axis) {
    if (std::max(neighbours.rank[axis][0], neighbours.rank[axis][1]) < 0) continue;
    points = std::max<std::size_t>(points, side_of(box, axis).size());
  }
  if (points == 0) return;
  messages_ = memory.reserve<char>("halo messages", 4 * points * bytes_per_point);
  if (!Kokkos::SpaceAccessibility<Device, Kokkos::HostSpace>::accessible &&
      !Team::reaches_device()) {
    staged_messages_.resize(messages_.size());
  }
}

template <class Batch>
void Halo::swap_with_ranks(const Batch& batch, int axis) const {
  const Box side = side_of(box_, axis);
  const auto [low, high] = neighbours_.rank[axis];
  const int last = box_.end[axis] - 1;
  const std::size_t bytes = side.size() * batch.count * sizeof(*batch.fields[0].values.data());
  char* const device = messages_.data();
  if (low >= 0) transfer_layer(side, batch, device, true);
  if (high >= 0) transfer_layer(side.layer(axis, last), batch, device + bytes, true);
  Device().fence();

  const bool staged = !staged_messages_.empty();
  char* const buffer = staged ? staged_messages_.data() : device;
  if (staged) download_bytes(device, buffer, 2 * bytes);
  box_.team->swap({low, buffer, buffer + 2 * bytes}, {high, buffer + bytes, buffer + 3 * bytes},
                  bytes);
  if (staged) upload_bytes(buffer + 2 * bytes, device + 2 * bytes, 2 * bytes);

  if (low >= 0) transfer_layer(side.layer(axis, -1), batch, device + 2 * bytes, false);
  if (high >= 0) transfer_layer(side.layer(axis, last + 1), batch, device + 3 * bytes, false);
}

template <class Batch>
void Halo::fill_sides(const Batch& batch, bool walls_only) const {
  // Walls come first, so that the ghosts behind them are passed on to the corners.
  for (int axis = 0; axis < box_.layout.dimensions; ++axis) {
    for (int side = 0; side < 2; ++side) {
      if (neighbours_.rank[axis][side] == Neighbours::wall) apply_wall(box_, axis, side, batch);
    }
  }
  for (int axis = 0; axis < box_.layout.dimensions && !walls_only; ++axis) {
    const auto [low, high] = neighbours_.rank[axis];
    if (low == Neighbours::itself) wrap_around(box_, axis, batch);
    if (low >= 0 || high >= 0) swap_with_ranks(batch, axis);
  }
}

void Halo::fill(const HaloBatch& batch) const { fill_sides(batch, false); }

void Halo::fill(const FloatField& field, const WallRules* rules) const {
  fill_sides(HaloBatchOf<float, 1>().add(field, rules), false);
}

void Halo::refill_walls(const Vector& vector, const VectorRules& rules) const {
  fill_sides(HaloBatch().add(vector, rules), true);
}

}  // namespace sotto
