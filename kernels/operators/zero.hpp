#pragma once

#include "mesh/portability.hpp"

namespace sotto {

/// A zero that the compiler knows to be one: the derivative along a direction with one cell. It
/// may not drop `0.0 * x` from a stencil, but it drops this.
struct Zero {
  SOTTO_INLINE constexpr operator double() const { return 0; }
};

// clang-format off
template <class T> SOTTO_INLINE T operator+(T a, Zero /*zero*/) { return a; }
template <class T> SOTTO_INLINE T operator+(Zero /*zero*/, T b) { return b; }
template <class T> SOTTO_INLINE T operator-(T a, Zero /*zero*/) { return a; }
template <class T> SOTTO_INLINE T operator-(Zero /*zero*/, T b) { return -b; }
template <class T> SOTTO_INLINE Zero operator*(T /*a*/, Zero /*zero*/) { return {}; }
template <class T> SOTTO_INLINE Zero operator*(Zero /*zero*/, T /*b*/) { return {}; }
SOTTO_INLINE Zero operator+(Zero /*zero*/, Zero /*zero*/) { return {}; }
SOTTO_INLINE Zero operator-(Zero /*zero*/, Zero /*zero*/) { return {}; }
SOTTO_INLINE Zero operator*(Zero /*zero*/, Zero /*zero*/) { return {}; }
// clang-format on

}  // namespace sotto
