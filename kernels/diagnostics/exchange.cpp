#include "diagnostics/exchange.hpp"

#include <cmath>

#include "mesh/loop.hpp"
#include "physics/heating.hpp"
#include "physics/lorentz.hpp"
#include "physics/transport.hpp"
#include "physics/viscous.hpp"

namespace sotto {
namespace {

template <class Viscosity>
double viscous_integral(const Viscosity& mu, const Box& box, const Flow& f) {
  const Vector u = f.mid.velocity;
  const Vector transport = f.transport;
  return reduce<1, 0>(
      "exchange: viscous", box, SOTTO_LAMBDA(auto at) {
        const auto shear = [&](auto I) { return shear_heating(I, mu, u, transport, at); };
        return values(cell_volume(at) * normal_heating(mu, u, transport, at) +
                      integrand_on_edges(shear, at));
      })[0];
}

void add_magnetic(const Box& box, const Flow& f, Exchange& exchange) {
  const Vector b = f.mid.field;
  const Vector u = f.transport;
  const auto [square_current, work] = reduce<2, 0>(
      "exchange: magnetic", box, SOTTO_LAMBDA(auto at) {
        return values(
            integrand_on_edges([&](auto I) { return square(curl_on_edge(I, b, at)); }, at),
            integrand_on_faces([&](auto I) { return u[I](at) * lorentz_force(I, b, at); }, at));
      });
  exchange.joule_heating = f.fluid.magnetism * f.fluid.resistivity * square_current;
  exchange.lorentz_work = f.fluid.magnetism * work;
}

double other_lorentz_work(const Mesh& mesh, const Flow& f) {
  return f.fluid.magnetism * reduce<1, 0>(
                                 "exchange: lorentz", mesh.cells(), SOTTO_LAMBDA(auto at) {
                                   const auto work = [&](auto I) {
                                     return f.transport[I](at) * chosen_lorentz_force(I, f, at);
                                   };
                                   return values(integrand_on_faces(work, at));
                                 })[0];
}

void add_forcing(const Mesh& mesh, const Flow& f, Exchange& exchange) {
  const bool gravity = f.forcing.gravity.exists();
  const bool body_force = f.forcing.body_force.exists();
  const bool heat = f.forcing.heat_source.exists();
  if (!gravity && !body_force && !heat) return;
  const auto [work, source] = reduce<2, 0>(
      "exchange: forcing", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const auto power = [&](auto I) {
          const double weight =
              gravity ? volume_mean_down(I, f.mid.density, at) * f.forcing.gravity[I](at) : 0;
          return f.transport[I](at) * (weight + (body_force ? f.forcing.body_force[I](at) : 0));
        };
        return values(integrand_on_faces(power, at),
                      heat ? cell_volume(at) * f.forcing.heat_source(at) : 0);
      });
  exchange.forcing_work = work;
  exchange.heat_source = source;
}

}  // namespace

Exchange measure_exchange(const Mesh& mesh, const Flow& f) {
  const Box everything = mesh.owned(at_corners);
  const Field pressure = f.mid.pressure;
  const Vector transport = f.transport;
  Exchange exchange;
  exchange.expansion_work = reduce<1, 0>(
      "exchange: expansion", mesh.cells(), SOTTO_LAMBDA(auto at) {
        return values(cell_volume(at) * pressure(at) * divergence(transport, at));
      })[0];
  if (f.fluid.viscosity > 0) {
    exchange.viscous_heating =
        f.fluid.viscosity * (f.viscosity.exists() ? viscous_integral(f.viscosity, everything, f)
                                                  : viscous_integral(Uniform{}, everything, f));
  }
  if (f.fluid.magnetism > 0) add_magnetic(everything, f, exchange);
  if (f.fluid.lorentz != LorentzForm::nonconservative) {
    exchange.lorentz_work = other_lorentz_work(mesh, f);
  }
  add_forcing(mesh, f, exchange);
  if (f.step.damped) {
    exchange.damping_heating = reduce<1, 0>(
        "exchange: damping", mesh.cells(),
        SOTTO_LAMBDA(auto at) { return values(cell_volume(at) * damping_loss(f, at)); })[0];
  }
  for (double* integral : {&exchange.expansion_work, &exchange.viscous_heating,
                           &exchange.joule_heating, &exchange.lorentz_work, &exchange.forcing_work,
                           &exchange.heat_source, &exchange.damping_heating}) {
    *integral /= mesh.volume();
  }
  return exchange;
}

Outlook measure_outlook(const Mesh& mesh, const Flow& f, const Field& last_pressure, bool steady) {
  const Step step = f.step;
  const double background = step.mean.new_level(f.old.background, f.mid.background);
  const auto [swing, amplitude, persistence, minus_density, minus_pressure, residual, change] =
      reduce<3, 4>(
          "outlook", mesh.cells(), SOTTO_LAMBDA(auto at) {
            const double density = step.mean.new_level(f.old.density(at), f.mid.density(at));
            const double p = step.pressure_mean.new_level(f.old.pressure(at), f.mid.pressure(at));
            double largest = math::fabs(f.mid.density(at) - f.old.density(at));
            for_axes([&](auto I) {
              if (!steady) return;
              largest = larger(largest, math::fabs(f.mid.velocity[I](at) - f.old.velocity[I](at)));
              largest = larger(largest, math::fabs(f.mid.field[I](at) - f.old.field[I](at)));
            });
            return values(cell_volume(at) * square(p - f.old.pressure(at)),
                          cell_volume(at) * square(f.mid.pressure(at)),
                          cell_volume(at) * (p - f.old.pressure(at)) *
                              (f.old.pressure(at) - last_pressure(at)),
                          -density, -background - f.fluid.compressibility * p,
                          math::fabs(mass_residual(f, at)), largest);
          });
  return {-minus_density,
          -minus_pressure,
          residual,
          larger(change, std::abs(f.mid.background - f.old.background)) / step.lead(),
          std::sqrt(swing / mesh.volume()),
          std::sqrt(amplitude / mesh.volume()),
          persistence < -0.2 * swing};
}

}  // namespace sotto
