#include "physics/induction.hpp"

#include "mesh/loop.hpp"

namespace sotto {
namespace {

template <int Components>
FieldChange faraday(const Mesh& mesh, const Flow& f, double time, const Vector& result) {
  const Vector old = f.old.field;
  const Vector electric = f.electric;
  const Kokkos::Array<double, 3> uniform{
      {f.uniform_field[0], f.uniform_field[1], f.uniform_field[2]}};
  const auto [largest_change, largest_departure] = reduce<0, 2>(
      "faraday", mesh.cells(), SOTTO_LAMBDA(auto at) {
        double change = 0;
        double departure = 0;
        for_axes([&](auto I) {
          if (I >= Components) return;
          const double b = old[I](at) - time * curl_on_face(I, electric, at);
          change = larger(change, math::fabs(b - result[I](at)));
          departure = larger(departure, math::fabs(b - uniform[int{I}]));
          result[I](at) = b;
        });
        return values(change, departure);
      });
  return {largest_change, largest_departure};
}

}  // namespace

void update_electric_field(const Domain& domain, const Flow& f) {
  // Covering the closure saves a round of messages.
  for_each(
      "ohm", domain.mesh.closure(),
      components(
          f.normal(), SOTTO_LAMBDA(auto I, auto at) { f.electric[I](at) = ohms_law(I, f, at); }));
  domain.halo.refill_walls(f.electric, domain.walls.electric);
}

void predict_electric_field(const Mesh& mesh, const Flow& f) {
  // A gradient added to E does nothing to B, and this one turns curl curl into a Laplacian.
  const double gauge = f.step.field_lead() * f.fluid.resistivity;
  for_each("ohm: implicit", mesh.owned(at_corners),
           components(
               f.normal(),
               SOTTO_LAMBDA(auto I, auto at) {
                 const auto spread = [&](auto corner) {
                   return divergence_at_corner(f.electric, corner);
                 };
                 f.change[I](at) =
                     ohms_law(I, f, at) - f.electric[I](at) + gauge * derivative_up(I, spread, at);
               }),
           when(f.gauge.exists(), components(
                                      f.normal(), SOTTO_LAMBDA(auto I, auto at) {
                                        f.change[I](at) += derivative_up(I, f.gauge, at);
                                      })));
}

void absorb_gauge(const Mesh& mesh, const Flow& f, double gauge) {
  for_each(
      "ohm: gauge", mesh.closure(),
      SOTTO_LAMBDA(auto at) { f.gauge(at) += gauge * divergence_at_corner(f.electric, at); });
}

void add_electric_change(const Domain& domain, const Flow& f) {
  for_each_point(
      "ohm: add", domain.mesh.owned(at_corners),
      components(
          f.normal(), SOTTO_LAMBDA(auto I, auto at) { f.electric[I](at) += f.change[I](at); }));
  domain.halo.fill(f.electric, domain.walls.electric, f.normal());
}

void set_resistive_equation(const Mesh& mesh, float diffusivity, const Elliptic& equation) {
  const int dimensions = mesh.dimensions();
  for_each_point(
      "resistive equation", mesh.closure(), SOTTO_LAMBDA(auto at) { equation.absorption(at) = 1; },
      components(SOTTO_LAMBDA(auto I, auto at) {
        if (I < dimensions) equation.diffusivity[I](at) = diffusivity;
      }));
}

void take_curl(const Mesh& mesh, const Vector& edges, int axis, const Field& result) {
  for_each("curl", mesh.cells(),
           components(
               AxisSet{axis, axis + 1},
               SOTTO_LAMBDA(auto I, auto at) { result(at) = curl_on_face(I, edges, at); }));
}

FieldChange advance_field(const Domain& domain, const Flow& f, double time, const Vector& result) {
  const Mesh& mesh = domain.mesh;
  const Vector old = f.old.field;
  const Vector electric = f.electric;
  const FieldChange largest =
      f.planar ? faraday<2>(mesh, f, time, result) : faraday<3>(mesh, f, time, result);

  for (int axis = 0; axis < mesh.dimensions(); ++axis) {
    if (!mesh.touches_wall(axis, 1)) continue;
    for_each("faraday: high wall", mesh.cells().layer(axis, mesh.cells().end[axis]),
             components(SOTTO_LAMBDA(auto I, auto at) {
               if (I == axis) result[I](at) = old[I](at) - time * curl_on_face(I, electric, at);
             }));
  }
  domain.halo.fill(result, domain.walls.field, f.in_plane());
  return largest;
}

}  // namespace sotto
