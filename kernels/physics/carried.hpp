#pragma once

// A value for a unit of mass, which the flow carries and which diffuses: a liquid's temperature, or
// one of the user's scalars.

#include "operators/calculus.hpp"
#include "operators/elliptic.hpp"
#include "physics/fields.hpp"

namespace sotto {

/// A value in cells across a step. Where the density changes, `mid` is the mean weighted with its
/// square roots, with which advection keeps the variance.
struct Carried {
  Field old, mid;
};

/// The flow in a step. But for the mass flux, its fields exist only if the density can vary.
struct Carrier {
  Vector mass_flux;
  Field density = {};
  Field share = {};     ///< the new level's in `mid`
  Field mobility = {};  ///< what a unit of supply adds to `mid`
};

/// On faces, for a flow up the axis and one down it: how far the value is taken from upstream. They
/// exist only with adaptive dissipation.
struct Upwinding {
  FloatVector rising, falling;

  /// What that adds to the flux.
  template <int N, int D>
  SOTTO_INLINE auto flux(Axis<N> I, const Vector& mass_flux, const Field& value,
                         Index<D> at) const {
    const double mass = mass_flux[I](at);
    const double shifted = larger(mass, 0.0) * rising[I](at) - smaller(mass, 0.0) * falling[I](at);
    return if_resolved(I, at, -0.5 * shifted * difference_down(I, value, at));
  }
};

void set_mobility(const Mesh& mesh, const Step& step, const Gas& gas, const Carrier& carrier);

/// Sets `change` to the explicit update of the midpoint. `supply` is for a unit of volume, and may
/// not exist.
void predict_carried(const Mesh& mesh, const Step& step, const Carried& value,
                     const Carrier& carrier, const Upwinding& upwinding, double diffusivity,
                     const Field& supply, const Field& change);

/// The equation whose filter makes that update implicit in the diffusion.
void set_carried_equation(const Mesh& mesh, double spread, const Field& density,
                          const Elliptic& equation);

/// These make an update, and then its filter, implicit in a decay at the `rate`.
void slow_by_decay(const Mesh& mesh, double lead, const Field& rate, const Field& change);
void add_decay(const Mesh& mesh, double lead, const Field& rate, const Elliptic& equation);

/// Adds `change` to `mid`. Returns its largest size, or NaN; and the least and greatest value.
std::array<double, 3> add_carried_change(const Mesh& mesh, const Field& change, const Field& mid);

/// Sets `result`, which may be the old level, to the new one.
void find_new_level(const Mesh& mesh, const Step& step, const Carried& value, const Field& share,
                    const Field& result);

/// Means over the volume of the mass, and of that times the value's excess over `origin` and its
/// square.
struct CarriedTotals {
  double mass, amount, square, least, greatest;
};
CarriedTotals measure_carried(const Mesh& mesh, const Field& density, const Field& value,
                              double origin);

}  // namespace sotto
