#include "physics/momentum.hpp"

#include "mesh/loop.hpp"
#include "physics/lorentz.hpp"
#include "physics/transport.hpp"
#include "physics/viscous.hpp"

namespace sotto {
namespace {

template <int D>
SOTTO_INLINE double square_field(const Flow& f, Index<D> at) {
  return sum_over_axes([&](auto I) { return square(f.old.field[I](at)); });
}

}  // namespace

void predict_velocity(const Domain& domain, const Flow& f) {
  const Vector& force = f.change;
  const Fluid fluid = f.fluid;
  const AxisSet axes = f.in_plane();
  const bool usual_lorentz = fluid.lorentz == LorentzForm::nonconservative;
  const double per_dt = 1 / f.step.dt;
  for_each(
      "momentum", domain.mesh.cells(),
      components(
          axes,
          SOTTO_LAMBDA(auto I, auto at) {
            force[I](at) = -convection(I, f.mass_flux, f.transport, at);
          }),
      when(fluid.magnetism > 0 && usual_lorentz,
           components(
               axes,
               SOTTO_LAMBDA(auto I, auto at) {
                 force[I](at) += fluid.magnetism * lorentz_force(I, f.mid.field, at);
               })),
      when(fluid.magnetism > 0 && !usual_lorentz,
           components(
               axes,
               SOTTO_LAMBDA(auto I, auto at) {
                 force[I](at) += fluid.magnetism * chosen_lorentz_force(I, f, at);
               })),
      when(fluid.viscosity > 0 && !f.viscosity.exists(),
           components(
               axes,
               SOTTO_LAMBDA(auto I, auto at) {
                 force[I](at) += fluid.viscosity * viscous_force(I, Uniform{}, f.mid.velocity, at);
               })),
      when(fluid.viscosity > 0 && f.viscosity.exists(),
           components(
               axes,
               SOTTO_LAMBDA(auto I, auto at) {
                 force[I](at) +=
                     fluid.viscosity * viscous_force(I, f.viscosity, f.mid.velocity, at);
               })),
      when(f.forcing.gravity.exists(),
           components(
               axes,
               SOTTO_LAMBDA(auto I, auto at) {
                 force[I](at) += volume_mean_down(I, f.mid.density, at) * f.forcing.gravity[I](at);
               })),
      when(f.forcing.body_force.exists(),
           components(
               axes,
               SOTTO_LAMBDA(auto I, auto at) { force[I](at) += f.forcing.body_force[I](at); })),
      components(
          axes, SOTTO_LAMBDA(auto I, auto at) {
            const FaceDensity mass = face_density(I, f, at);
            const double u0 = f.old.velocity[I](at);
            const double u1 = f.step.mean.new_level(u0, f.mid.velocity[I](at));
            const double inertia = (mass.after * u1 - mass.before * u0) * per_dt;
            const double residual = force[I](at) - gradient(I, f.mid.pressure, at) - inertia;
            f.change[I](at) = residual * (f.step.lead() / mass.after);
          }));
}

void set_momentum_equation(const Mesh& mesh, const Flow& f, Response response, int axis,
                           const Elliptic& equation) {
  const int dimensions = mesh.dimensions();
  const std::ptrdiff_t below = axis < dimensions ? mesh.layout().stride(axis) : 0;
  const double per_lead = 1 / f.step.lead();
  const double tension =
      response == Response::tension ? f.fluid.magnetism * f.step.field_lead() : 0;
  const double drag = response == Response::drag ? f.fluid.magnetism / f.fluid.resistivity : 0;
  // Any nearby value does for a preconditioner, so one kernel serves all components.
  for_each_point(
      "momentum equation", mesh.closure(),
      SOTTO_LAMBDA(auto at) {
        const double density = (f.mid.density(at) + f.mid.density.values(at.offset - below)) / 2;
        equation.absorption(at) = density * per_lead + drag * square_field(f, at);
      },
      components(
          AxisSet{0, dimensions}, SOTTO_LAMBDA(auto I, auto at) {
            const Field& mu = f.viscosity;
            const double relative =
                mu.values.size() > 0 ? (mu(down(I, at)) + mu.values(at.offset - below)) / 2 : 1;
            equation.diffusivity[I](at) =
                f.fluid.viscosity * relative + tension * square(f.old.field[I](at));
          }));
}

void apply_drag(const Mesh& mesh, const Flow& f, double share, const Vector& result) {
  const double drag = f.step.lead() * f.fluid.magnetism / f.fluid.resistivity;
  for_each_point("drag", mesh.cells(),
                 components(
                     f.in_plane(), SOTTO_LAMBDA(auto I, auto at) {
                       result[I](at) = share * f.change[I](at) /
                                       (1 + drag * square_field(f, at) / f.mid.density(at));
                     }));
}

}  // namespace sotto
