#include "physics/openings.hpp"

#include "mesh/loop.hpp"
#include "physics/transport.hpp"
#include "physics/viscous.hpp"

namespace sotto {
namespace {

/// An opening as kernels see it. Its axis is a number, since it is too small to be worth a kernel
/// for each.
struct Doorway {
  int axis, side;
  double outward;

  explicit Doorway(const Opening& opening)
      : axis(opening.axis), side(opening.side), outward(2 * opening.side - 1) {}

  [[nodiscard]] Box of(const Mesh& mesh, const Box& box) const {
    return mesh.on_wall(box, axis, side);
  }

  /// The cell so many layers in from a face; -1 is the ghost.
  template <class At>
  SOTTO_INLINE At cell(At face, int depth) const {
    return face.moved(axis, side == 0 ? depth : -1 - depth);
  }
  template <class At>
  SOTTO_INLINE double mean(const Field& f, At face) const {
    return (f(face) + f(face.moved(axis, -1))) / 2;
  }
  /// The mass flux out through the side of a volume of the faces across J.
  template <int N, class At>
  SOTTO_INLINE double outflow(Axis<N> J, const Vector& mass_flux, At edge) const {
    return outward * volume_mean_down(J, mass_flux[axis], edge);
  }
  template <class At>
  SOTTO_INLINE double new_density(const Step& step, const Gas& gas, At face) const {
    return step.mean.new_level(mean(gas.old.density, face), mean(gas.mid.density, face));
  }
};

}  // namespace

void set_inflow(const Mesh& mesh, const Opening& inlet, TimeMean mean, const Vector& old,
                const Vector& mid) {
  const Doorway door(inlet);
  const SideValues given = inlet.given;
  for_each_point(
      "inlet: velocity", door.of(mesh, mesh.cells()),
      SOTTO_LAMBDA(auto at) { mid[door.axis](at) = mean(old[door.axis](at), given(at)); });
}

void admit_gas(const Mesh& mesh, const Opening& inlet, const Conditions& now, const State& mid,
               const Transport& transport) {
  const Doorway door(inlet);
  const Fluid fluid = now.fluid;
  for_each_point(
      "inlet: gas", door.of(mesh, mesh.cells().with_ghosts()), SOTTO_LAMBDA(auto at) {
        const double temperature = door.mean(transport.temperature, at);
        const auto inner = door.cell(at, 0);
        transport.mass_flux[door.axis](at) =
            transport.velocity[door.axis](at) * mid.total_pressure(fluid, inner) / temperature;
        transport.carried_energy(door.cell(at, -1)) =
            2 * temperature - transport.carried_energy(inner);
      });
}

void continue_past_outlet(const Mesh& mesh, const Opening& outlet, const Transport& transport) {
  const Doorway door(outlet);
  for_each(
      "outlet: ghosts", door.of(mesh, mesh.owned(at_corners)), SOTTO_LAMBDA(auto at) {
        for_axes([&](auto J) {
          if (J == door.axis) return;
          const Field& v = transport.velocity[J];
          const bool leaves = door.outflow(J, transport.mass_flux, at) >= 0;
          v(door.cell(at, -1)) = leaves ? 2 * v(door.cell(at, 0)) - v(door.cell(at, 1)) : 0;
        });
      });
}

void close_half_cells(const Mesh& mesh, const Opening& opening, bool outside, const Conditions& now,
                      const Gas& gas, const Transport& transport, const Vector& change) {
  const Doorway door(opening);
  const SideValues pressure = opening.given;
  const Step step = now.step;
  const double viscosity = now.fluid.viscosity;
  for_each(
      "opening: momentum", door.of(mesh, mesh.cells()), SOTTO_LAMBDA(auto at) {
        const Field& m = transport.mass_flux[door.axis];
        const Field& u = transport.velocity[door.axis];
        const Field& stressed = gas.mid.velocity[door.axis];
        const double per_width = at.metric(Metric::inverse_spacing, door.axis);
        const auto flux_in = [&](auto cell) {
          const auto above = cell.moved(door.axis, 1);
          const double mu = transport.viscosity.values.size() > 0 ? transport.viscosity(cell) : 1;
          const double strain = 2 * (stressed(above) - stressed(cell)) * per_width -
                                2.0 / 3.0 * divergence(gas.mid.velocity, cell);
          return door.mean(m, above) * door.mean(u, above) + gas.mid.pressure(cell) -
                 viscosity * mu * strain;
        };
        // Backflow draws its kinetic energy from the pressure outside, so it cannot feed itself.
        const double share = door.outward * m(at) < 0 ? 0.5 : 1;
        const double through = outside ? share * m(at) * u(at) + pressure(at) : 0;
        // The kernel has taken the flux in the ghost cell less that in the inner one.
        const double force = door.outward * per_width *
                             (flux_in(door.cell(at, -1)) + flux_in(door.cell(at, 0)) - 2 * through);
        change[door.axis](at) += force * step.lead() / door.new_density(step, gas, at);
      });
}

void correct_outlet(const Mesh& mesh, const Opening& outlet, const PressureCorrection& correction,
                    const Vector& change, const Vector& velocity) {
  const Doorway door(outlet);
  const Elliptic equation = correction.equation;
  const double mobility = 1 / correction.damping;
  for_each_near(
      "outlet: correct", door.of(mesh, mesh.cells()), SOTTO_LAMBDA(auto at) {
        for_axes([&](auto I) {
          if (I == door.axis) velocity[I](at) += change[I](at) - mobility * equation.flux(I, at);
        });
      });
}

Passage measure_passage(const Mesh& mesh, const Opening& opening, const Conditions& now,
                        const Gas& gas, const Transport& transport, const Vector& change) {
  const Doorway door(opening);
  const Step step = now.step;
  const Field& temperature = now.fluid.liquid ? transport.temperature : transport.carried_energy;
  const auto sums = reduce<5, 0>(
      "opening: passage", door.of(mesh, mesh.owned(at_corners)), SOTTO_LAMBDA(auto at) {
        const auto inner = door.cell(at, 0);
        const auto second = door.cell(at, 1);
        const double width = inner.metric(Metric::width, door.axis);
        const double area = at.metric(Metric::owned_width, (door.axis + 1) % 3) *
                            at.metric(Metric::owned_width, (door.axis + 2) % 3);
        const double u = transport.velocity[door.axis](at);
        const double inflow = -door.outward * area * transport.mass_flux[door.axis](at);
        const double lacking =
            -change[door.axis](at) * door.new_density(step, gas, at) / step.lead();
        double power = area * width / 2 * lacking * u - inflow * u * u / 2;
        for_axes([&](auto J) {
          if (J == door.axis) return;
          const Field& v = transport.velocity[J];
          power -= at.metric(Metric::owned_spacing, J) *
                   at.metric(Metric::owned_width, 3 - J - door.axis) *
                   door.outflow(J, transport.mass_flux, at) * v(inner) * v(door.cell(at, -1)) / 2;
        });
        const Field& p = gas.mid.pressure;
        const double pressure = p(inner) + (p(inner) - p(second)) * width /
                                               (width + second.metric(Metric::width, door.axis));
        return values(-door.outward * area * u, inflow, inflow * door.mean(temperature, at), power,
                      area * pressure);
      });
  const double per_area = mesh.line(opening.axis).length() / mesh.volume();
  return {per_area * sums[0], per_area * sums[1], per_area * sums[2], per_area * sums[3],
          per_area * sums[4]};
}

}  // namespace sotto
