#pragma once

#include "mesh/index.hpp"

namespace sotto {

/// A body `(axis, at)` that a loop runs for each component of a vector.
template <class Body>
struct Components {
  AxisSet axes;
  Body body;
};

template <class Body>
Components<Body> components(AxisSet axes, const Body& body) {
  return {axes, body};
}

template <class Body>
Components<Body> components(const Body& body) {
  return {AxisSet{}, body};
}

/// A term that a loop runs only if its physics is present.
template <class Term>
struct Optional {
  bool present;
  Term term;
};

template <class Term>
Optional<Term> when(bool present, const Term& term) {
  return {present, term};
}

/// A term that needs no more than second order, or that never runs with more.
template <class Term>
struct Near {
  Term term;
};

template <class Term>
Near<Term> near(const Term& term) {
  return {term};
}

/// What a reduction's body returns for one point.
template <int N>
struct Values {
  double value[N];
};

template <class... Numbers>
SOTTO_INLINE Values<sizeof...(Numbers)> values(Numbers... numbers) {
  return {{static_cast<double>(numbers)...}};
}

/// Where a search for a maximum starts.
inline constexpr double lowest = -1.7976931348623157e308;

/// Gathers Values whose first `sums` entries add up and whose others are maxima.
template <int N>
struct Gather {
  using value_type = Values<N>;
  int sums;

  SOTTO_INLINE void init(value_type& total) const {
    for (int n = 0; n < N; ++n) total.value[n] = n < sums ? 0 : lowest;
  }
  SOTTO_INLINE void join(SOTTO_JOIN_QUALIFIER value_type& total,
                         const SOTTO_JOIN_QUALIFIER value_type& part) const {
    for (int n = 0; n < N; ++n) {
      const double a = total.value[n];
      const double b = part.value[n];
      total.value[n] = n < sums ? a + b : larger(a, b);
    }
  }
};

}  // namespace sotto
