#include "physics/energy.hpp"

#include "mesh/loop.hpp"
#include "physics/transport.hpp"

namespace sotto {
namespace {

template <class Conductivity>
EnergyMeans predict_density_with(const Conductivity& k, const Mesh& mesh, const Flow& f,
                                 const FloatField& source) {
  const Fluid fluid = f.fluid;
  const double lead = f.step.lead();
  const double background_rate = (f.mid.background - f.old.background) / lead;
  const double pressure_rate = fluid.compressibility / f.step.pressure_lead();
  // Pressure work takes the shifted mean of the pressure, and of its background too.
  const double work_background = f.step.pressure_mean(
      f.old.background, f.step.mean.new_level(f.old.background, f.mid.background));

  const auto [total_source, total_pressure] = reduce<2, 0>(
      "energy", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const auto flux = [&](auto I, auto face) {
          return f.mass_flux[I](face) * mean_down(I, f.carried_energy, face) -
                 fluid.conductivity * conduction(I, k, f.temperature, face);
        };
        const double p = f.mid.pressure(at);
        const double total = work_background + fluid.compressibility * p;
        const double residual =
            background_rate + pressure_rate * (p - f.old.pressure(at)) + divergence_of(flux, at) +
            (fluid.gamma - 1) * total * divergence(f.transport, at) - f.heat(at);

        const double expansion = residual / (fluid.gamma * total);
        const double compression = -expansion - divergence(f.change, at);
        f.density_change(at) = lead * (f.mid.density(at) * expansion - mass_residual(f, at));
        source(at) = compression;
        return values(cell_volume(at) * compression, cell_volume(at) * p);
      });
  return {total_source / mesh.volume(), total_pressure / mesh.volume()};
}

}  // namespace

EnergyMeans predict_density(const Mesh& mesh, const Flow& f, const FloatField& source) {
  return f.conductivity.exists() ? predict_density_with(f.conductivity, mesh, f, source)
                                 : predict_density_with(Uniform{}, mesh, f, source);
}

void set_conduction_equation(const Mesh& mesh, const Flow& f, const Elliptic& equation) {
  const double heat_capacity = f.fluid.gamma / f.step.lead();
  for_each(
      "conduction equation", mesh.closure(),
      SOTTO_LAMBDA(auto at) { equation.absorption(at) = heat_capacity * f.mid.density(at); },
      components(SOTTO_LAMBDA(auto I, auto at) {
        if (I >= at.dimensions) return;
        const double relative =
            f.conductivity.values.size() > 0 ? mean_down(I, f.conductivity, at) : 1;
        equation.diffusivity[I](at) = f.fluid.conductivity * relative;
      }));
}

void density_to_temperature_change(const Mesh& mesh, const Flow& f, const Field& change) {
  for_each_point(
      "temperature change", mesh.cells(), SOTTO_LAMBDA(auto at) {
        change(at) = -f.density_change(at) * f.temperature(at) / f.mid.density(at);
      });
}

double temperature_to_density_change(const Mesh& mesh, const Flow& f, const Field& change,
                                     const FloatField& source) {
  const double lead = f.step.lead();
  const auto [total] = reduce<1, 0>(
      "density change", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double density = f.mid.density(at);
        const double implicit = -change(at) * density / f.temperature(at);
        // Found afresh from the mass equation: the explicit source was many times larger.
        const double compression =
            -(mass_residual(f, at) + implicit / lead) / density - divergence(f.change, at);
        f.density_change(at) = implicit;
        source(at) = compression;
        return values(cell_volume(at) * compression);
      });
  return total / mesh.volume();
}

}  // namespace sotto
