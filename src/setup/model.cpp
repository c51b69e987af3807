#include "setup/model.hpp"

#include <utility>

#include "case/formula_text.hpp"
#include "case/state.hpp"

namespace sotto {
namespace {

Krylov krylov_method(const Case& problem) {
  return problem.solver.krylov == Case::Krylov::cg ? Krylov::conjugate_gradients : Krylov::bicgstab;
}

/// Where the case leaves that open, the flow settles it once it has seen its first state.
bool may_be_isentropic(const Case& problem) {
  const Case::Physics& physics = problem.physics;
  if (physics.fluid == Case::Fluid::liquid || physics.flow == Case::Flow::prescribed ||
      has_openings(problem))
    return false;
  if (physics.face_means != Case::FaceMeans::automatic)
    return physics.face_means == Case::FaceMeans::isentropic;
  const Case::Initial& initial = problem.initial;
  return physics.dissipation != Case::Dissipation::none || problem.forcing.gravity ||
         initial.file || initial.temperature || initial.entropy ||
         (initial.density && !plain_number(initial.density->text));
}

Fluid make_fluid(const Case& problem) {
  const Case::Physics& physics = problem.physics;
  Fluid fluid;
  fluid.gamma = physics.gamma;
  fluid.compressibility = physics.gamma * square(physics.mach);
  fluid.viscosity = 1 / physics.reynolds;
  fluid.liquid = physics.fluid == Case::Fluid::liquid;
  fluid.unit_density = fluid.liquid;
  fluid.conductivity = (fluid.liquid ? 1 : physics.gamma) / (physics.reynolds * physics.prandtl);
  fluid.resistivity = 1 / physics.magnetic_reynolds;
  fluid.magnetism = 1 / square(physics.alfven);
  if (physics.hartmann) {
    fluid.magnetism = 0;
    fluid.interaction = square(*physics.hartmann) / physics.reynolds;
  }
  fluid.isentropic = may_be_isentropic(problem);
  if (physics.flow == Case::Flow::prescribed) {
    fluid.unit_density = true;
    fluid.viscosity = 0;
  }
  fluid.shows_temperature = problem.statistics || step_reads(problem, "T");
  if (physics.lorentz_force == Case::LorentzForce::conservative) {
    fluid.lorentz = LorentzForm::conservative;
  } else if (physics.lorentz_force == Case::LorentzForce::vector_potential) {
    fluid.lorentz = LorentzForm::vector_potential;
  }
  return fluid;
}

}  // namespace

Model::Model(const Case& given, const std::array<int, 3>& ranks, Notify notify, Memory::Use use)
    : problem(given),
      remarks(std::move(notify)),
      now{make_fluid(given), {}},
      time_scale(given.physics.womersley ? given.physics.reynolds / square(*given.physics.womersley)
                                         : 1),
      frame(given, ranks, use),
      memory(use),
      halo(mesh().cells(), mesh().neighbours(), memory),
      surroundings(problem, now.fluid, frame, memory),
      krylov_space(mesh(), krylov_method(given), memory),
      pressure_solver(solvers(), in_cells, walls().pressure),
      scratch_vector(memory.vector("scratch", mesh().layout())),
      scratch(memory.field("scratch", mesh().layout())) {}

void Model::show(const std::string& prefix, const Vector& level, const Vector& mid) {
  for (int axis = 0; axis < 3; ++axis)
    state[prefix + frame.name(axis)] = {level[axis], mid[axis], on_faces(axis)};
}

SolverContext Model::solvers() {
  const bool fused = problem.solver.kernels == Case::Kernels::fused;
  return {mesh(),
          krylov_method(problem),
          krylov_space,
          memory,
          fused ? Kernels::fused : Kernels::kokkos_kernels,
          problem.solver.preconditioner == Case::Preconditioner::automatic};
}

}  // namespace sotto
