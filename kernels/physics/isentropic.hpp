#pragma once

// Means on faces that let a density jump pass at uniform pressure, and make no entropy in a gas
// that has the same everywhere. With W = rho T, both rest on one mean q of W^(1/gamma); see
// docs/method.md.

#include "operators/stencil.hpp"
#include "physics/fields.hpp"

namespace sotto {

/// One face. `q / W^(1/gamma)` is `1 + even + odd` in the cell below it, and `1 + even - odd`
/// above.
template <int N, class At>
struct IsentropicFace {
  At at;
  double even, odd;

  /// The mean of the two densities, each brought to the face's pressure without a change of
  /// entropy,
  SOTTO_INLINE double density(const Field& rho) const {
    return (1 + even) * mean_down(Axis<N>{}, rho, at) - 0.5 * odd * jump(rho);
  }
  /// and their difference.
  SOTTO_INLINE double density_jump(const Field& rho) const {
    return (1 + even) * jump(rho) - 2 * odd * mean_down(Axis<N>{}, rho, at);
  }
  template <class Total>
  SOTTO_INLINE double pressure(double gamma, const Total& total) const {
    return (1 + gamma * even) * mean_down(Axis<N>{}, total, at) - 0.5 * gamma * odd * jump(total);
  }

  template <class F>
  SOTTO_INLINE double jump(const F& f) const {
    return f(at) - f(down(Axis<N>{}, at));
  }
};

/// A series in the jump of log W, since the closed form is 0/0 at a low Mach number. It is exact to
/// round-off up to a ratio of 2 between neighbours.
class IsentropicMeans {
 public:
  IsentropicMeans(double gamma, const Field& log_pressure) : log_pressure_(log_pressure) {
    // With a = 1 - 1/gamma, it is that of expm1(y) / y over that of expm1(a y) / (a y).
    double above = 1;
    double below[terms] = {1};
    for (int n = 1; n < terms; ++n) {
      above /= n + 1;
      below[n] = below[n - 1] * (1 - 1 / gamma) / (n + 1);
      series_[n] = above;
      for (int m = 0; m < n; ++m) series_[n] -= series_[m] * below[n - m];
    }
  }

  template <int N, class At>
  SOTTO_INLINE IsentropicFace<N, At> operator()(Axis<N> I, At at) const {
    if constexpr (N >= At::dimensions) return {at, 0, 0};
    // No mean is exact under a wide difference, and the plain one is of its order.
    const double wanted = At::wide ? 1 - at.layout->far[N] : 1;
    // Across a strong shock the true mean would be far denser than either side.
    const double y =
        wanted * larger(-2.5, smaller(log_pressure_(at) - log_pressure_(down(I, at)), 2.5));
    return {at, y * y * every_other<2>(y * y), y * every_other<1>(y * y)};
  }

 private:
  static constexpr int terms = 14;

  template <int First>
  SOTTO_INLINE double every_other(double z) const {
    if constexpr (First + 2 < terms) {
      return series_[First] + z * every_other<First + 2>(z);
    } else {
      return series_[First];
    }
  }

  Field log_pressure_;
  double series_[terms] = {1};
};

/// rho T as a function of the cell.
struct TotalPressure {
  double background, compressibility;
  Field pressure;

  template <class At>
  SOTTO_INLINE double operator()(At at) const {
    return background + compressibility * pressure(at);
  }
};

inline TotalPressure midpoint_pressure(const Conditions& now, const Gas& gas) {
  return {gas.shifted_background(now.step), now.fluid.compressibility, gas.mid.pressure};
}

/// Sets `result` to the logarithm of `total` up to a constant, ghosts included. The constant is
/// zero unless the pressure is `gentle`. At Ma = 0, `result` is left alone.
void take_logarithm(const Mesh& mesh, const TotalPressure& total, bool gentle, const Field& result);

/// Stands for the gravity of a case that has none.
struct Weightless {
  struct Component {
    template <class At>
    SOTTO_INLINE Zero operator()(At /*at*/) const {
      return {};
    }
  };
  SOTTO_INLINE Component operator[](int /*axis*/) const { return {}; }
};

}  // namespace sotto
