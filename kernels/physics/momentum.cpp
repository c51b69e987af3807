#include "physics/momentum.hpp"

#include "mesh/loop.hpp"
#include "physics/lorentz.hpp"
#include "physics/transport.hpp"
#include "physics/viscous.hpp"

namespace sotto {

void predict_velocity(const Domain& domain, const Flow& f) {
  const Vector& force = f.change;
  const Fluid fluid = f.fluid;
  const bool usual_lorentz = fluid.lorentz == LorentzForm::nonconservative;
  const double per_dt = 1 / f.step.dt;
  for_each(
      "momentum", domain.mesh.cells(), components(SOTTO_LAMBDA(auto I, auto at) {
        const FaceDensity mass = face_density(I, f, at);
        const double u0 = f.old.velocity[I](at);
        const double u1 = f.step.mean.new_level(u0, f.mid.velocity[I](at));
        force[I](at) = (mass.before * u0 - mass.after * u1) * per_dt -
                       convection(I, f.mass_flux, f.transport, at) -
                       gradient(I, f.mid.pressure, at);
      }),
      when(fluid.magnetism > 0 && usual_lorentz, components(SOTTO_LAMBDA(auto I, auto at) {
             force[I](at) += fluid.magnetism * lorentz_force(I, f.mid.field, at);
           })),
      when(fluid.magnetism > 0 && !usual_lorentz, components(SOTTO_LAMBDA(auto I, auto at) {
             force[I](at) += fluid.magnetism * chosen_lorentz_force(I, f, at);
           })),
      when(fluid.viscosity > 0 && !f.viscosity.exists(), components(SOTTO_LAMBDA(auto I, auto at) {
             force[I](at) += fluid.viscosity * viscous_force(I, Uniform{}, f.mid.velocity, at);
           })),
      when(fluid.viscosity > 0 && f.viscosity.exists(), components(SOTTO_LAMBDA(auto I, auto at) {
             force[I](at) += fluid.viscosity * viscous_force(I, f.viscosity, f.mid.velocity, at);
           })),
      when(f.forcing.gravity.exists(), components(SOTTO_LAMBDA(auto I, auto at) {
             force[I](at) += volume_mean_down(I, f.mid.density, at) * f.forcing.gravity[I](at);
           })),
      when(f.forcing.body_force.exists(), components(SOTTO_LAMBDA(auto I, auto at) {
             force[I](at) += f.forcing.body_force[I](at);
           })),
      components(SOTTO_LAMBDA(auto I, auto at) {
        f.change[I](at) = force[I](at) * f.step.lead() / face_density(I, f, at).after;
      }));
}

void set_viscous_equation(const Mesh& mesh, const Flow& f, int axis, const Elliptic& equation) {
  // Any nearby cell's values do for a preconditioner, so one kernel serves all components.
  const std::ptrdiff_t below = axis < mesh.dimensions() ? mesh.layout().stride(axis) : 0;
  const Field density = f.mid.density;
  const Field mu = f.viscosity;
  const double viscosity = f.fluid.viscosity;
  const double half_per_lead = 0.5 / f.step.lead();
  const int dimensions = mesh.dimensions();
  for_each_point(
      "viscous equation", mesh.closure(), SOTTO_LAMBDA(auto at) {
        equation.absorption(at) = (density(at) + density.values(at.offset - below)) * half_per_lead;
        for (int d = 0; d < dimensions; ++d) {
          const double relative =
              mu.values.size() > 0 ? (mu(at.moved(d, -1)) + mu.values(at.offset - below)) / 2 : 1;
          equation.diffusivity[d](at) = viscosity * relative;
        }
      });
}

}  // namespace sotto
