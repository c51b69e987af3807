#include "physics/residuals.hpp"

#include "mesh/loop.hpp"
#include "operators/calculus.hpp"

namespace sotto {

void find_new_divergence(const Mesh& mesh, const Step& step, const Gas& gas, const Field& result) {
  const double old_share = 1 - step.mean.weight;
  for_each_near(
      "residual: divergence", mesh.cells(), SOTTO_LAMBDA(auto at) {
        result(at) =
            divergence(gas.mid.velocity, at) - old_share * divergence(gas.old.velocity, at);
      });
}

void find_charge(const Mesh& mesh, const Vector& current, const Field& result) {
  for_each_near(
      "residual: charge", mesh.owned(at_corners),
      SOTTO_LAMBDA(auto at) { result(at) = divergence_at_corner(current, at); });
}

void find_field_residual(const Domain& domain, const Conditions& now, const MagneticField& field,
                         const Vector& electric, const Field& spare, const Vector& result) {
  for_each_near(
      "residual: divergence", domain.mesh.cells(),
      SOTTO_LAMBDA(auto at) { spare(at) = divergence(field.mid, at); });
  WallRules zero_on_walls;
  for (auto& sides : zero_on_walls) sides[0].kind = sides[1].kind = WallRule::reflect;
  domain.halo.fill(spare, zero_on_walls);
  const double lead = now.step.field_lead();
  const double resistivity = now.fluid.resistivity;
  for_each_near("residual: field", domain.mesh.owned(at_corners),
                components(
                    now.in_plane(), SOTTO_LAMBDA(auto I, auto at) {
                      result[I](at) = field.old[I](at) - field.mid[I](at) +
                                      lead * (resistivity * gradient(I, spare, at) -
                                              curl_on_face(I, electric, at));
                    }));
}

}  // namespace sotto
