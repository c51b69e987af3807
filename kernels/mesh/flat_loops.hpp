#pragma once

// The loop pattern for GPUs: one thread a point, x fastest. Each term is a launch of its own, which
// keeps it within the registers.

#include "mesh/device_access.hpp"
#include "mesh/terms.hpp"

namespace sotto::pattern {

using FlatRange = Kokkos::RangePolicy<Device, Kokkos::IndexType<std::int64_t>>;

template <int D>
SOTTO_INLINE Index<D> nth_point(const Box& box, std::int64_t n) {
  const std::int64_t row = n / box.extent(0);
  const int plane = static_cast<int>(row / box.extent(1));
  const int i = box.begin[0] + static_cast<int>(n - row * box.extent(0));
  const int j = box.begin[1] + static_cast<int>(row - std::int64_t{plane} * box.extent(1));
  const int k = box.begin[2] + plane;
  return {&box.layout, i, j, k, box.layout.offset(i, j, k)};
}

template <int D, class Body>
struct Loop {
  Box box;
  Body body;

  SOTTO_DEVICE void operator()(std::int64_t n) const { body(nth_point<D>(box, n)); }
};

template <int D, class Body>
struct Loop<D, Components<Body>> {
  Box box;
  Components<Body> term;

  SOTTO_DEVICE void operator()(std::int64_t n) const {
    const Index<D> at = nth_point<D>(box, n);
    if (term.axes.has(0)) term.body(X{}, at);
    if (term.axes.has(1)) term.body(Y{}, at);
    if (term.axes.has(2)) term.body(Z{}, at);
  }
};

/// A thread may add up many points, so each sum comes with what rounding took from it: the totals
/// are the sums, then those remainders, then the maxima.
template <int D, int Sums, int N, class Body>
struct Reduction : Gather<Sums + N> {
  Box box;
  Body body;

  SOTTO_DEVICE void operator()(std::int64_t n, Values<Sums + N>& totals) const {
    const Values<N> point = body(nth_point<D>(box, n));
    double* const total = totals.value;
    for (int m = 0; m < N; ++m) {
      if (m < Sums) {
        const double term = point.value[m] + total[Sums + m];
        const double sum = total[m] + term;
        total[Sums + m] = term - (sum - total[m]);
        total[m] = sum;
      } else {
        total[Sums + m] = larger(point.value[m], total[Sums + m]);
      }
    }
  }
};

template <int D, class Term>
void launch(const char* label, const Box& box, const Term& term) {
  const DeviceAccess access;
  Kokkos::parallel_for(label, FlatRange(0, box.size()), Loop<D, Term>{box, term});
}

template <int D, class Term>
void launch(const char* label, const Box& box, const Optional<Term>& optional) {
  if (optional.present) launch<D>(label, box, optional.term);
}

template <int D, class... Terms>
void for_each(const char* label, const Box& box, const Terms&... terms) {
  (launch<D>(label, box, terms), ...);
}

template <int D, int Sums, int N, class Body>
Values<N> reduce(const char* label, const Box& box, const Body& body) {
  Values<Sums + N> totals{};
  const DeviceAccess access;
  Kokkos::parallel_reduce(label, FlatRange(0, box.size()),
                          Reduction<D, Sums, N, Body>{{2 * Sums}, box, body}, totals);
  Values<N> total{};
  for (int m = 0; m < N; ++m)
    total.value[m] = totals.value[Sums + m] + (m < Sums ? totals.value[m] : 0);
  return total;
}

}  // namespace sotto::pattern
