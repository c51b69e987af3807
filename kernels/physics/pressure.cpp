#include "physics/pressure.hpp"

#include "mesh/loop.hpp"
#include "physics/transport.hpp"

namespace sotto {
namespace {

/// With the update filtered by (1 - lead nu laplacian), the pressure that moves the fluid as the
/// solution does is that operator applied to the solution.
void add_viscous_pressure(const Mesh& mesh, double lead, const PressureCorrection& correction,
                          const Field& mu, const Field& density_change, const State& mid) {
  const Elliptic equation = correction.equation;
  const double viscosity = correction.viscosity / correction.damping;
  const double mean_source = correction.mean_source;
  for_each_near(
      "viscous pressure", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double absorption = equation.absorption_per_volume(at);
        const double relative = mu.values.size() > 0 ? mu(at) : 1;
        const double extra =
            viscosity * relative *
            (equation.source(at) - mean_source - absorption * equation.solution(at));
        mid.pressure(at) += extra;
        density_change(at) += lead * mid.density(at) * absorption * extra;
      });
}

/// Corrects one point, and returns its part of the tally.
template <int Components, bool WithDensity>
struct Corrector {
  PressureCorrection correction;
  double mobility, lead;
  Prediction prediction;
  State mid;

  template <class At>
  SOTTO_INLINE Values<3> operator()(At at) const {
    const Elliptic& equation = correction.equation;
    double largest_change = 0;
    double largest_velocity = 0;
    for_axes([&](auto I) {
      if (I >= Components) return;
      const double change = prediction.velocity[I](at) - mobility * equation.flux(I, at);
      const double u = mid.velocity[I](at) += change;
      largest_change = larger(largest_change, math::fabs(change));
      largest_velocity = larger(largest_velocity, math::fabs(u));
    });
    const double dp = equation.solution(at);
    mid.pressure(at) += dp - correction.shift;
    if (!WithDensity) return values(largest_change, 0, largest_velocity);
    const double compression = equation.absorption_per_volume(at) * dp + correction.mean_source;
    const double drho = prediction.density(at) + lead * mid.density(at) * compression;
    mid.density(at) += drho;
    return values(largest_change, math::fabs(drho), largest_velocity);
  }
};

template <int Components, bool WithDensity>
Tally correct_and_leave(const Mesh& mesh, const Corrector<Components, WithDensity>& corrector) {
  const Prediction& spent = corrector.prediction;
  const Vector places{{spent.velocity[0], spent.density, spent.velocity[1]}};
  for_each(
      "correct", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const Values<3> sizes = corrector(at);
        for (int n = 0; n < 3; ++n) places[n](at) = sizes.value[n];
      });
  return {places};
}

template <int Components, bool WithDensity>
Tally correct(const Mesh& mesh, const Corrector<Components, WithDensity>& corrector) {
  if constexpr (launches_are_dear) {
    return correct_and_leave(mesh, corrector);
  } else {
    return {{}, reduce<0, 3, Components == 2>("correct", mesh.cells(), corrector)};
  }
}

}  // namespace

void set_pressure_equation(const Mesh& mesh, const Conditions& now, const Gas& gas,
                           const Vector& resistance, const PressureCorrection& correction) {
  const Elliptic equation = correction.equation;
  const Fluid fluid = now.fluid;
  const Step step = now.step;
  const double compliance = fluid.compressibility / (fluid.gamma * step.pressure_lead());
  const double lead = step.lead() * correction.damping;
  const bool resisted = resistance.exists();
  const AxisSet axes{0, mesh.dimensions()};
  for_each_near(
      "pressure equation", mesh.closure(),
      SOTTO_LAMBDA(auto at) {
        equation.absorption(at) = compliance / math::fabs(gas.mid.total_pressure(fluid, at));
      },
      when(!fluid.isentropic, components(
                                  axes,
                                  SOTTO_LAMBDA(auto I, auto at) {
                                    equation.diffusivity[I](at) =
                                        lead / math::fabs(face_density(I, step, gas, at).after);
                                  })),
      when(fluid.isentropic, components(
                                 axes,
                                 SOTTO_LAMBDA(auto I, auto at) {
                                   equation.diffusivity[I](at) =
                                       lead / math::fabs(face_inertia(I, step, gas, at));
                                 })),
      when(resisted, components(
                         axes, SOTTO_LAMBDA(auto I, auto at) {
                           equation.diffusivity[I](at) =
                               1 / (1 / equation.diffusivity[I](at) +
                                    resistance[I](at) / correction.damping);
                         })));
}

Tally apply_correction(const Mesh& mesh, const Conditions& now,
                       const PressureCorrection& correction, const Field& viscosity,
                       const Prediction& prediction, const State& mid) {
  const double lead = now.step.lead();
  const double mobility = 1 / correction.damping;
  if (correction.viscosity > 0)
    add_viscous_pressure(mesh, lead, correction, viscosity, prediction.density, mid);
  const auto with = [&](auto has_density) {
    return now.planar
               ? correct(mesh, Corrector<2, decltype(has_density)::value>{correction, mobility,
                                                                          lead, prediction, mid})
               : correct(mesh, Corrector<3, decltype(has_density)::value>{correction, mobility,
                                                                          lead, prediction, mid});
  };
  return now.fluid.unit_density ? with(std::false_type{}) : with(std::true_type{});
}

}  // namespace sotto
