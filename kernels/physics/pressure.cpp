#include "physics/pressure.hpp"

#include "mesh/loop.hpp"
#include "physics/transport.hpp"

namespace sotto {
namespace {

/// With the update filtered by (1 - lead nu laplacian), the pressure that moves the fluid as the
/// solution does is that operator applied to the solution.
void add_viscous_pressure(const Mesh& mesh, const Flow& f, const PressureCorrection& correction) {
  const Elliptic equation = correction.equation;
  const double viscosity = correction.viscosity / correction.damping;
  const double mean_source = correction.mean_source;
  for_each(
      "viscous pressure", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double absorption = equation.absorption_per_volume(at);
        const double relative = f.viscosity.values.size() > 0 ? f.viscosity(at) : 1;
        const double extra =
            viscosity * relative *
            (equation.source(at) - mean_source - absorption * equation.solution(at));
        f.mid.pressure(at) += extra;
        f.density_change(at) += f.step.lead() * f.mid.density(at) * absorption * extra;
      });
}

template <int Components>
CorrectionSizes correct(const Mesh& mesh, const Flow& f, const PressureCorrection& correction) {
  const Elliptic equation = correction.equation;
  const double mobility = 1 / correction.damping;
  const double mean_source = correction.mean_source;
  const double shift = correction.shift;
  const auto [velocity_change, density_change, velocity] = reduce<0, 3>(
      "correct", mesh.cells(), SOTTO_LAMBDA(auto at) {
        double largest_change = 0;
        double largest_velocity = 0;
        for_axes([&](auto I) {
          if (I >= Components) return;
          const double change = f.change[I](at) - mobility * equation.flux(I, at);
          const double u = f.mid.velocity[I](at) += change;
          largest_change = larger(largest_change, math::fabs(change));
          largest_velocity = larger(largest_velocity, math::fabs(u));
        });
        const double dp = equation.solution(at);
        const double compression = equation.absorption_per_volume(at) * dp + mean_source;
        const double drho = f.density_change(at) + f.step.lead() * f.mid.density(at) * compression;
        f.mid.pressure(at) += dp - shift;
        f.mid.density(at) += drho;
        return values(largest_change, math::fabs(drho), largest_velocity);
      });
  return {velocity_change, density_change, velocity};
}

}  // namespace

void set_pressure_equation(const Mesh& mesh, const Flow& f, const PressureCorrection& correction) {
  const Elliptic equation = correction.equation;
  const double compliance = f.fluid.compressibility / (f.fluid.gamma * f.step.pressure_lead());
  const double lead = f.step.lead() * correction.damping;
  for_each(
      "pressure equation", mesh.closure(),
      SOTTO_LAMBDA(auto at) {
        equation.absorption(at) = compliance / math::fabs(f.total_pressure(f.mid, at));
      },
      components(SOTTO_LAMBDA(auto I, auto at) {
        if (I >= at.dimensions) return;
        equation.diffusivity[I](at) = lead / math::fabs(face_density(I, f, at).after);
      }));
}

CorrectionSizes apply_correction(const Mesh& mesh, const Flow& f,
                                 const PressureCorrection& correction) {
  if (correction.viscosity > 0) add_viscous_pressure(mesh, f, correction);
  return f.planar ? correct<2>(mesh, f, correction) : correct<3>(mesh, f, correction);
}

}  // namespace sotto
