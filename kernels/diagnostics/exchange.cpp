#include "diagnostics/exchange.hpp"

#include <cmath>

#include "mesh/loop.hpp"
#include "physics/heating.hpp"
#include "physics/transport.hpp"
#include "physics/viscous.hpp"

namespace sotto {
namespace {

template <class Viscosity>
double viscous_integral(const Box& box, const Viscosity& mu, const Vector& u,
                        const Vector& transport) {
  return reduce<1, 0>(
      "exchange: viscous", box, SOTTO_LAMBDA(auto at) {
        const auto shear = [&](auto I) { return shear_heating(I, mu, u, transport, at); };
        return values(cell_volume(at) * normal_heating(mu, u, transport, at) +
                      integrand_on_edges(shear, at));
      })[0];
}

/// Of the square of the current, and of the usual Lorentz force's work.
std::array<double, 2> magnetic_integrals(const Box& box, const Vector& u, const Vector& b) {
  return reduce<2, 0>(
      "exchange: magnetic", box, SOTTO_LAMBDA(auto at) {
        return values(
            integrand_on_edges([&](auto I) { return square(curl_on_edge(I, b, at)); }, at),
            integrand_on_faces([&](auto I) { return u[I](at) * lorentz_force(I, b, at); }, at));
      });
}

double other_lorentz_work(const Mesh& mesh, LorentzForm form, const Vector& u,
                          const Magnetism& magnetism) {
  return reduce_near<1, 0>(
      "exchange: lorentz", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const auto work = [&](auto I) { return u[I](at) * magnetism.force(I, form, at); };
        return values(integrand_on_faces(work, at));
      })[0];
}

}  // namespace

Exchange measure_exchange(const Mesh& mesh, const Conditions& now, const Gas& gas,
                          const Transport& transport, const Magnetism& magnetism) {
  const Box everything = mesh.owned(at_corners);
  const Fluid& fluid = now.fluid;
  const Field& pressure = gas.mid.pressure;
  const Vector& u = transport.velocity;
  const MagneticField& field = magnetism.field;
  Exchange exchange;
  exchange.expansion_work = reduce<1, 0>(
      "exchange: expansion", mesh.cells(), SOTTO_LAMBDA(auto at) {
        return values(cell_volume(at) * pressure(at) * divergence(u, at));
      })[0];
  if (fluid.viscosity > 0) {
    const Field& mu = transport.viscosity;
    exchange.viscous_heating =
        fluid.viscosity * (mu.exists()
                               ? viscous_integral(everything, mu, gas.mid.velocity, u)
                               : viscous_integral(everything, Uniform{}, gas.mid.velocity, u));
  }
  if (fluid.magnetism > 0) {
    const auto [square_current, work] = magnetic_integrals(everything, u, field.mid);
    const bool usual = fluid.lorentz == LorentzForm::nonconservative;
    exchange.joule_heating = fluid.magnetism * fluid.resistivity * square_current;
    exchange.lorentz_work =
        fluid.magnetism * (usual ? work : other_lorentz_work(mesh, fluid.lorentz, u, magnetism));
  }
  if (now.step.damped) {
    exchange.damping_heating = reduce<1, 0>(
        "exchange: damping", mesh.cells(), SOTTO_LAMBDA(auto at) {
          return values(cell_volume(at) * damping_loss(now, gas, field, at));
        })[0];
  }
  for (double* integral :
       {&exchange.expansion_work, &exchange.viscous_heating, &exchange.joule_heating,
        &exchange.lorentz_work, &exchange.damping_heating}) {
    *integral /= mesh.volume();
  }
  return exchange;
}

Outlook measure_outlook(const Mesh& mesh, const Conditions& now, const Gas& gas,
                        const Vector& mass_flux, const Field& last_pressure) {
  const Step step = now.step;
  const double compressibility = now.fluid.compressibility;
  const double background = step.mean.new_level(gas.old.background, gas.mid.background);
  const auto [swing, amplitude, persistence, minus_density, minus_pressure, residual] =
      reduce<3, 3>(
          "outlook", mesh.cells(), SOTTO_LAMBDA(auto at) {
            const double density = step.mean.new_level(gas.old.density(at), gas.mid.density(at));
            const double before = gas.old.pressure(at);
            const double p = step.pressure_mean.new_level(before, gas.mid.pressure(at));
            return values(cell_volume(at) * square(p - before),
                          cell_volume(at) * square(gas.mid.pressure(at)),
                          cell_volume(at) * (p - before) * (before - last_pressure(at)), -density,
                          -background - compressibility * p,
                          math::fabs(mass_residual(step, gas, mass_flux, at)));
          });
  return {-minus_density,
          -minus_pressure,
          residual,
          std::sqrt(swing / mesh.volume()),
          std::sqrt(amplitude / mesh.volume()),
          persistence < -0.2 * swing};
}

}  // namespace sotto
