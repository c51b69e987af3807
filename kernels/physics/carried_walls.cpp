#include "physics/carried_walls.hpp"

#include "mesh/loop.hpp"

namespace sotto {

double measure_inflow(const Mesh& mesh, int axis, int side, const Field& value,
                      const Carrier& carrier, double diffusivity, const SideValues& given) {
  const double inward = 1 - 2 * side;
  const FieldOr density{carrier.density};
  const Field& mass_flux = carrier.mass_flux[axis];
  const auto [total] = reduce_points<1, 0>(
      "carry: inflow", mesh.on_wall(mesh.cells(), axis, side), SOTTO_LAMBDA(auto at) {
        double area = 1;
        for (int along = 0; along < at.layout->dimensions; ++along)
          area *= along == axis ? 1 : at.metric(Metric::width, along);
        if (given.values.size() > 0) return values(area * given(at));
        const auto below = at.moved(axis, -1);
        const double slope = (value(at) - value(below)) * at.metric(Metric::inverse_spacing, axis);
        return values(inward * area / 2 *
                      (mass_flux(at) * (value(at) + value(below)) -
                       diffusivity * (density(at) + density(below)) * slope));
      });
  return total * mesh.line(axis).length() / mesh.volume();
}

void supply_from_wall(const Mesh& mesh, int axis, int side, const Field& value,
                      const Vector& mass_flux, const SideValues& given, const Field& supply) {
  const double inward = 1 - 2 * side;
  const Field& across = mass_flux[axis];
  for_each_point(
      "carry: wall", mesh.on_wall(mesh.cells(), axis, side), SOTTO_LAMBDA(auto at) {
        const auto cell = at.moved(axis, -side);
        supply(cell) += (given(at) - inward * across(at) * value(cell)) *
                        cell.metric(Metric::inverse_width, axis);
      });
}

}  // namespace sotto
