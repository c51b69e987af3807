#include "physics/momentum.hpp"

#include "mesh/loop.hpp"
#include "physics/transport.hpp"
#include "physics/viscous.hpp"

namespace sotto {
namespace {

template <class At>
SOTTO_INLINE double square_field(const Vector& b, At at) {
  return sum_over_axes([&](auto I) { return square(b[I](at)); });
}

}  // namespace

void predict_velocity(const Mesh& mesh, const Conditions& now, Terms terms, const Gas& gas,
                      const Transport& transport, const Magnetism& magnetism,
                      const Dissipation& dissipation, const Vector& change) {
  const Vector& force = change;
  const Vector& u = gas.mid.velocity;
  const Vector& b = magnetism.field.mid;
  const Field& mu = transport.viscosity;
  const Fluid fluid = now.fluid;
  const Step step = now.step;
  const AxisSet axes = now.in_plane();
  const bool stresses = terms != Terms::inertia;
  const bool magnetic = stresses && fluid.magnetism > 0;
  const bool viscous = stresses && fluid.viscosity > 0;
  const bool usual_lorentz = fluid.lorentz == LorentzForm::nonconservative;
  const double per_dt = 1 / step.dt;

  const auto convect = SOTTO_LAMBDA(auto I, auto at) {
    force[I](at) = -convection(I, transport.mass_flux, transport.velocity[I], at);
  };
  const auto push = SOTTO_LAMBDA(auto I, auto at) {
    force[I](at) += fluid.magnetism * lorentz_force(I, b, at);
  };
  const auto push_otherwise = SOTTO_LAMBDA(auto I, auto at) {
    force[I](at) += fluid.magnetism * magnetism.force(I, fluid.lorentz, at);
  };
  const Vector& j = magnetism.current;
  const auto brake = SOTTO_LAMBDA(auto I, auto at) {
    force[I](at) +=
        fluid.interaction * cross_on_face(
                                I, [&](auto J, auto edge) { return j[J](edge); }, b, at);
  };
  const auto rub = SOTTO_LAMBDA(auto I, auto at) {
    force[I](at) += fluid.viscosity * viscous_force(I, Uniform{}, u, at);
  };
  const auto diffuse = SOTTO_LAMBDA(auto I, auto at) {
    force[I](at) += fluid.viscosity * laplacian_on_face(I, u[I], at);
  };
  const auto rub_unevenly = SOTTO_LAMBDA(auto I, auto at) {
    force[I](at) += fluid.viscosity * viscous_force(I, mu, u, at);
  };
  const auto accelerate = SOTTO_LAMBDA(auto I, auto at) {
    const FaceDensity mass = face_density(I, step, gas, at);
    const double u0 = gas.old.velocity[I](at);
    const double u1 = step.mean.new_level(u0, u[I](at));
    const double gain = (mass.after * u1 - mass.before * u0) * per_dt;
    const double residual = force[I](at) - gradient(I, gas.mid.pressure, at) - gain;
    force[I](at) = residual * (step.lead() / mass.after);
  };
  // With the isentropic means, the velocity times the residual of mass is left out. The solution is
  // the same, but an error in the density no longer stirs the flow.
  const Vector& mass_flux = transport.mass_flux;
  const Vector& carried = transport.velocity;
  const Vector& inertia = transport.inertia;
  const Vector& before = gas.old.velocity;
  const Field& p = gas.mid.pressure;
  const auto advect = SOTTO_LAMBDA(auto I, auto at) {
    force[I](at) = -advection(I, mass_flux, carried[I], at);
  };
  const auto smooth = SOTTO_LAMBDA(auto I, auto at) {
    force[I](at) += dissipation.force(I, carried, at);
  };
  const auto accelerate_alone = SOTTO_LAMBDA(auto I, auto at) {
    force[I](at) = (force[I](at) - gradient(I, p, at)) * (step.lead() / inertia[I](at)) -
                   (u[I](at) - before[I](at));
  };
  const auto accelerate_evenly = SOTTO_LAMBDA(auto I, auto at) {
    force[I](at) = (force[I](at) - gradient(I, p, at)) * step.lead() - (u[I](at) - before[I](at));
  };
  const bool even = fluid.unit_density;
  const bool paper = !fluid.isentropic;
  const bool moves = terms != Terms::stresses;
  for_each("momentum", mesh.moving(), when(stresses && paper, components(axes, convect)),
           when(stresses && !paper, components(axes, advect)),
           when(stresses && dissipation.exists(), near(components(axes, smooth))),
           when(magnetic && usual_lorentz, components(axes, push)),
           when(magnetic && !usual_lorentz, near(components(axes, push_otherwise))),
           when(stresses && fluid.interaction > 0, components(axes, brake)),
           when(viscous && !mu.exists() && !now.solenoidal, components(axes, rub)),
           when(viscous && !mu.exists() && now.solenoidal, components(axes, diffuse)),
           when(viscous && mu.exists(), components(axes, rub_unevenly)),
           when(moves && even, components(axes, accelerate_evenly)),
           when(moves && !even && paper, components(axes, accelerate)),
           when(moves && !paper, components(axes, accelerate_alone)));
}

void resist_change(const Mesh& mesh, const Conditions& now, const Gas& gas,
                   const Vector& resistance, const Vector& change) {
  const Step step = now.step;
  for_each_near("resist", mesh.moving(),
                components(
                    now.in_plane(), SOTTO_LAMBDA(auto I, auto at) {
                      change[I](at) /= 1 + step.lead() * resistance[I](at) /
                                               face_density(I, step, gas, at).after;
                    }));
}

void set_free_response(const Mesh& mesh, double lead, const Field& density, int axis,
                       const Field& result) {
  for_each_near("free response", mesh.moving(),
                components(
                    AxisSet{axis, axis + 1}, SOTTO_LAMBDA(auto I, auto at) {
                      result(at) = lead / volume_mean_down(I, density, at);
                    }));
}

std::array<double, 2> predicted_mean(const Mesh& mesh, int axis, const Field& velocity,
                                     const Field& change, const Field& response) {
  const Kokkos::Array<double, 3> along{
      {axis == 0 ? 1.0 : 0.0, axis == 1 ? 1.0 : 0.0, axis == 2 ? 1.0 : 0.0}};
  const auto [predicted, responding] = reduce_near<2, 0>(
      "bulk velocity", mesh.cells(), SOTTO_LAMBDA(auto at) {
        const double volume = integrand_on_faces([&](auto I) { return along[int{I}]; }, at);
        return values(volume * (velocity(at) + change(at)), volume * response(at));
      });
  return {predicted / mesh.volume(), responding / mesh.volume()};
}

std::array<double, 2> overlap(const Mesh& mesh, const Field& density, const Vector& pattern,
                              const Vector& velocity, const Vector& change) {
  const auto [with_flow, with_itself] = reduce<2, 0>(
      "overlap", mesh.cells(), SOTTO_LAMBDA(auto at) {
        Values<2> sums{};
        for_axes([&](auto I) {
          const double force =
              face_volume(I, at) * volume_mean_down(I, density, at) * pattern[I](at);
          sums.value[0] += force * (velocity[I](at) + change[I](at));
          sums.value[1] += force * pattern[I](at);
        });
        return sums;
      });
  return {with_flow / mesh.volume(), with_itself / mesh.volume()};
}

void add_to_update(const Mesh& mesh, AxisSet axes, double factor, const Vector& pattern,
                   const Vector& change) {
  for_each_point(
      "add to update", mesh.cells(),
      components(
          axes, SOTTO_LAMBDA(auto I, auto at) { change[I](at) += factor * pattern[I](at); }));
}

void set_momentum_equation(const Mesh& mesh, const Conditions& now, const Resistances& resistances,
                           Response response, int axis, const Elliptic& equation) {
  const Fluid fluid = now.fluid;
  const int dimensions = mesh.dimensions();
  const std::ptrdiff_t below = axis < dimensions ? mesh.layout().stride(axis) : 0;
  const double per_lead = 1 / now.step.lead();
  const double tension =
      response == Response::tension ? fluid.magnetism * now.step.field_lead() : 0;
  const double drag = response == Response::drag ? fluid.magnetism / fluid.resistivity : 0;
  const Field& rho = resistances.density;
  const Field& mu = resistances.viscosity;
  const Vector& b = resistances.field;
  const Field& of_forces = resistances.of_forces[axis];
  // Any nearby value does for a preconditioner, so one kernel serves all components.
  for_each_point(
      "momentum equation", mesh.closure(),
      SOTTO_LAMBDA(auto at) {
        const double density = (rho(at) + rho.values(at.offset - below)) / 2;
        equation.absorption(at) = density * per_lead + drag * square_field(b, at);
      },
      when(
          of_forces.exists(), SOTTO_LAMBDA(auto at) { equation.absorption(at) += of_forces(at); }),
      components(
          AxisSet{0, dimensions}, SOTTO_LAMBDA(auto I, auto at) {
            const double relative =
                mu.values.size() > 0 ? (mu(down(I, at)) + mu.values(at.offset - below)) / 2 : 1;
            equation.diffusivity[I](at) = fluid.viscosity * relative + tension * square(b[I](at));
          }));
}

void apply_drag(const Mesh& mesh, const Conditions& now, const Resistances& resistances,
                double share, const Vector& change, const Vector& result) {
  const double drag = now.step.lead() * now.fluid.magnetism / now.fluid.resistivity;
  for_each_point("drag", mesh.cells(),
                 components(
                     now.in_plane(), SOTTO_LAMBDA(auto I, auto at) {
                       result[I](at) = share * change[I](at) /
                                       (1 + drag * square_field(resistances.field, at) /
                                                resistances.density(at));
                     }));
}

}  // namespace sotto
