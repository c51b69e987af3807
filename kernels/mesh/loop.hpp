#pragma once

// Every kernel is launched from here. A body is a generic lambda, compiled for one, two and three
// dimensions, so that a direction with one cell costs no arithmetic.

#include <array>

#include "mesh/device_access.hpp"
#include "mesh/team.hpp"
#include "mesh/terms.hpp"

#ifdef SOTTO_FLAT_LOOPS
#include "mesh/flat_loops.hpp"
#else
#include "mesh/row_loops.hpp"
#endif

namespace sotto {

/// Runs each term at every point of the box. A term is a body `(at)`, `components(body)` or
/// `when(present, term)`. It may read what an earlier term wrote, but at its own point only.
template <class... Terms>
void for_each(const char* label, const Box& box, const Terms&... terms) {
  if (box.size() <= 0) return;
  if (box.layout.dimensions == 3) return pattern::for_each<3>(label, box, terms...);
  if (box.layout.dimensions == 2) return pattern::for_each<2>(label, box, terms...);
  pattern::for_each<1>(label, box, terms...);
}

/// The same for a body that uses neither neighbours nor metrics; it is compiled once.
template <class... Terms>
void for_each_point(const char* label, const Box& box, const Terms&... terms) {
  if (box.size() > 0) pattern::for_each<3>(label, box, terms...);
}

/// Runs `body(n)` for each of `size` stored values, ghosts and padding included.
template <class Body>
void for_all(const char* label, std::size_t size, const Body& body) {
  const DeviceAccess access;
  Kokkos::parallel_for(label, Kokkos::RangePolicy<Device, Kokkos::IndexType<std::int64_t>>(0, size),
                       body);
}

template <int Sums, int N>
std::array<double, N> over_all_ranks(const Box& box, const Values<N>& local) {
  std::array<double, N> total{};
  for (int n = 0; n < N; ++n) total[n] = local.value[n];
  if (box.team != nullptr) box.team->combine(total.data(), Sums, N - Sums);
  return total;
}

/// The body returns `values(...)`: the first `Sums` are added over the box, and of the others the
/// largest is kept. Each reduction stalls a GPU and all ranks, so ask for much at once. Only a sum
/// is sure to show a NaN.
template <int Sums, int Maxima, class Body>
std::array<double, Sums + Maxima> reduce(const char* label, const Box& box, const Body& body) {
  constexpr int count = Sums + Maxima;
  if (box.size() <= 0) {
    Values<count> nothing{};
    Gather<count>{Sums}.init(nothing);
    return over_all_ranks<Sums>(box, nothing);
  }
  const int dimensions = box.layout.dimensions;
  return over_all_ranks<Sums>(
      box, dimensions == 3   ? pattern::reduce<3, Sums, count>(label, box, body)
           : dimensions == 2 ? pattern::reduce<2, Sums, count>(label, box, body)
                             : pattern::reduce<1, Sums, count>(label, box, body));
}

template <int Sums, int Maxima, class Body>
std::array<double, Sums + Maxima> reduce_points(const char* label, const Box& box,
                                                const Body& body) {
  return over_all_ranks<Sums>(box, pattern::reduce<3, Sums, Sums + Maxima>(label, box, body));
}

}  // namespace sotto
