#include "setup/model.hpp"

#include <fmt/format.h>

#include "physics/advance.hpp"
#include "physics/start.hpp"
#include "physics/transport.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

Krylov krylov_method(const Case& problem) {
  return problem.solver.krylov == Case::Krylov::cg ? Krylov::conjugate_gradients : Krylov::bicgstab;
}

Fluid make_fluid(const Case::Physics& physics) {
  Fluid fluid;
  fluid.gamma = physics.gamma;
  fluid.compressibility = physics.gamma * square(physics.mach);
  fluid.viscosity = 1 / physics.reynolds;
  fluid.conductivity = physics.gamma / (physics.reynolds * physics.prandtl);
  fluid.resistivity = 1 / physics.magnetic_reynolds;
  fluid.magnetism = 1 / square(physics.alfven);
  if (physics.lorentz_force == Case::LorentzForce::conservative) {
    fluid.lorentz = LorentzForm::conservative;
  } else if (physics.lorentz_force == Case::LorentzForce::vector_potential) {
    fluid.lorentz = LorentzForm::vector_potential;
  }
  return fluid;
}

State make_state(const std::string& level, const Layout& layout, Memory& memory) {
  return {memory.field(level + " density", layout), memory.field(level + " pressure", layout),
          memory.vector(level + " velocity", layout), memory.vector(level + " field", layout)};
}

/// Nothing if the property is absent or simply 1.
std::optional<PropertyTable> tabulate(const char* key, const Formula& formula, double coefficient,
                                      const Frame& frame, Memory& memory) {
  const Expression of_temperature(formula, frame.constants(), {"T"});
  const double at_reference = of_temperature({1.0});
  if (coefficient == 0 || (of_temperature.is_constant() && at_reference == 1)) return std::nullopt;
  if (!(at_reference > 0)) {
    throw InputError(fmt::format("{}: must be positive, but is {:g} at T = 1", key, at_reference));
  }
  return PropertyTable([&](double temperature) { return of_temperature({temperature}); }, memory);
}

}  // namespace

Model::Model(const Case& given, const std::array<int, 3>& ranks, Notify notify)
    : problem(given),
      remarks(std::move(notify)),
      frame(given, ranks),
      halo(mesh().cells(), mesh().neighbours(), memory),
      surroundings(given, frame, memory),
      krylov_space(mesh(), krylov_method(given), memory),
      pressure_solver(solvers(), in_cells, surroundings.walls().scalar) {
  const Layout& layout = mesh().layout();
  flow.fluid = make_fluid(problem.physics);
  flow.old = make_state("old", layout, memory);
  flow.mid = make_state("midpoint", layout, memory);
  flow.electric = memory.vector("electric field", layout);
  flow.transport = memory.vector("transport velocity", layout);
  flow.mass_flux = memory.vector("mass flux", layout);
  flow.carried_energy = memory.field("carried energy", layout);
  flow.temperature = memory.field("temperature", layout);
  flow.heat = memory.field("heat", layout);
  flow.change = memory.vector("change", layout);
  flow.density_change = memory.field("density change", layout);
  flow.forcing = surroundings.forcing();

  viscosity_table =
      tabulate("physics.viscosity", problem.physics.viscosity, flow.fluid.viscosity, frame, memory);
  conductivity_table = tabulate("physics.conductivity", problem.physics.conductivity,
                                flow.fluid.conductivity, frame, memory);
  if (viscosity_table) flow.viscosity = memory.field("viscosity", layout);
  if (conductivity_table) flow.conductivity = memory.field("conductivity", layout);

  if (!problem.physics.evolve_potential) return;
  flow.potential.old = memory.vector("old potential", layout);
  flow.potential.mid = memory.vector("midpoint potential", layout);
  flow.potential.electric = memory.field("electric potential", layout);
  if (flow.fluid.lorentz == LorentzForm::vector_potential) {
    flow.potential.current = memory.vector("potential's current", layout);
  }
}

SolverContext Model::solvers() {
  const bool fused = problem.solver.kernels == Case::Kernels::fused;
  return {mesh(), krylov_method(problem), krylov_space, memory,
          fused ? Kernels::fused : Kernels::kokkos_kernels};
}

void Model::set_time(double time, double heat_time) {
  if (surroundings.set_time(time, heat_time) && mesh().has_walls()) complete_state();
}

void Model::complete_state() {
  if (mesh().has_walls()) cancel_wall_currents(domain(), flow.old.field);
  fill_ghosts(domain(), flow.old);
}

void Model::reset_midpoint() {
  copy(flow.old.density, flow.mid.density);
  copy(flow.old.pressure, flow.mid.pressure);
  copy(flow.old.velocity, flow.mid.velocity);
  copy(flow.old.field, flow.mid.field);
  flow.mid.background = flow.old.background;
  for (const Field& component : flow.electric.components) clear(component);
  if (!flow.potential.old.exists()) return;
  copy(flow.potential.old, flow.potential.mid);
  clear(flow.potential.electric);
}

void Model::derive_transport() const {
  update_transport(domain(), flow);
  if (viscosity_table) viscosity_table->evaluate(domain(), flow.temperature, flow.viscosity);
  if (conductivity_table) {
    conductivity_table->evaluate(domain(), flow.temperature, flow.conductivity);
  }
}

void Model::attach_transport_to_walls() const {
  halo.refill_walls(flow.transport, surroundings.walls().velocity);
}

}  // namespace sotto
