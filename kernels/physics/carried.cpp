#include "physics/carried.hpp"

#include "mesh/loop.hpp"
#include "operators/diffusion.hpp"
#include "physics/transport.hpp"

namespace sotto {

namespace {

/// Less the value times the residual of mass, so that the origin of its scale does not matter.
template <class At>
SOTTO_INLINE double advection_of(const Vector& mass_flux, const Field& value, At at) {
  const double here = value(at);
  const auto excess = [&](auto cell) { return value(cell) - here; };
  return sum_over_axes([&](auto I) { return carried_up(I, mass_flux[I], excess, at); });
}

}  // namespace

void set_mobility(const Mesh& mesh, const Step& step, const Gas& gas, const Carrier& carrier) {
  for_each_point(
      "carry: mobility", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double before = gas.old.density(at);
        const FaceDensity mass{before, step.mean.new_level(before, gas.mid.density(at))};
        const double share = step.mean.root_share(mass.before, mass.after);
        carrier.share(at) = share;
        carrier.mobility(at) = share * step.dt / mass.inertia(share);
      });
}

void predict_carried(const Mesh& mesh, const Step& step, const Carried& value,
                     const Carrier& carrier, const Upwinding& upwinding, double diffusivity,
                     const Field& supply, const Field& change) {
  const double lead = step.lead();
  const Vector& mass_flux = carrier.mass_flux;
  const Field& density = carrier.density;
  const Field& mobility = carrier.mobility;
  const Field& mid = value.mid;
  const Field& old = value.old;
  const bool even = !density.exists();
  const auto evenly = SOTTO_LAMBDA(auto at) {
    const auto slope = [&](auto I, auto face) { return gradient(I, mid, face); };
    change(at) = old(at) - mid(at) -
                 lead * (advection_of(mass_flux, mid, at) - diffusivity * divergence_of(slope, at));
  };
  const auto unevenly = SOTTO_LAMBDA(auto at) {
    const auto slope = [&](auto I, auto face) {
      return mean_down(I, density, face) * gradient(I, mid, face);
    };
    change(at) =
        old(at) - mid(at) -
        mobility(at) * (advection_of(mass_flux, mid, at) - diffusivity * divergence_of(slope, at));
  };
  const FieldOr gain{mobility, lead};
  const auto upwind = SOTTO_LAMBDA(auto at) {
    const auto flux = [&](auto I, auto face) { return upwinding.flux(I, mass_flux, mid, face); };
    change(at) -= gain(at) * divergence_of(flux, at);
  };
  const auto feed = SOTTO_LAMBDA(auto at) { change(at) += gain(at) * supply(at); };
  for_each("carry", mesh.cells(), when(even, evenly), when(!even, unevenly),
           when(upwinding.rising.exists(), near(upwind)), when(supply.exists(), near(feed)));
}

void set_carried_equation(const Mesh& mesh, double spread, const Field& density,
                          const Elliptic& equation) {
  if (!density.exists()) return set_diffusion_equation(mesh, static_cast<float>(spread), equation);
  for_each_point(
      "carry: equation", mesh.closure(),
      SOTTO_LAMBDA(auto at) { equation.absorption(at) = density(at); },
      components(
          AxisSet{0, mesh.dimensions()}, SOTTO_LAMBDA(auto I, auto at) {
            equation.diffusivity[I](at) = spread * mean_down(I, density, at);
          }));
}

void slow_by_decay(const Mesh& mesh, double lead, const Field& rate, const Field& change) {
  for_each_point(
      "decay", mesh.cells(), SOTTO_LAMBDA(auto at) { change(at) /= 1 + lead * rate(at); });
}

void add_decay(const Mesh& mesh, double lead, const Field& rate, const Elliptic& equation) {
  for_each_point(
      "decay: equation", mesh.cells(),
      SOTTO_LAMBDA(auto at) { equation.absorption(at) *= 1 + lead * rate(at); });
}

std::array<double, 3> add_carried_change(const Mesh& mesh, const Field& change, const Field& mid) {
  const auto [zero, largest, minus_least, greatest] = reduce_points<1, 3>(
      "carry: add", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double value = mid(at) += change(at);
        return values(0 * value, math::fabs(change(at)), -value, value);
      });
  return {largest + zero, -minus_least, greatest};
}

void find_new_level(const Mesh& mesh, const Step& step, const Carried& value, const Field& share,
                    const Field& result) {
  const FieldOr weight{share, step.mean.weight};
  for_each_point(
      "carry: advance", mesh.cells(), SOTTO_LAMBDA(auto at) {
        result(at) = value.old(at) + (value.mid(at) - value.old(at)) / weight(at);
      });
}

CarriedTotals measure_carried(const Mesh& mesh, const Field& density, const Field& value,
                              double origin) {
  const auto [mass, amount, squares, minus_least, greatest] = reduce_near<3, 2>(
      "carry: totals", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double weight = cell_volume(at) * density(at);
        const double excess = value(at) - origin;
        return values(weight, weight * excess, weight * square(excess), -value(at), value(at));
      });
  return {mass / mesh.volume(), amount / mesh.volume(), squares / mesh.volume(), -minus_least,
          greatest};
}

}  // namespace sotto
