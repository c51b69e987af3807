// The iteration within a step: history_of() fails if any step has to be cut.

#include <fmt/format.h>

#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

TEST(Convergence, RandomBoxWithLongSteps) {
  const std::vector<Diagnostics> history =
      history_of(flow_of("random-box", {"time.dt=0.05", "time.pressure_shift=0.002"}));
  fmt::print("{:.1f} iterations a step\n", mean_iterations(history));
  EXPECT_EQ(history.back().step, 200);
  EXPECT_LT(drift(history, &Diagnostics::dynamic_energy), 1e-12);
}

TEST(Convergence, TaylorVortexWithStiffResistivity) {
  const std::vector<Diagnostics> history =
      history_of(load_case("taylor-vortex", {"physics.reynolds=100", "physics.magnetic_reynolds=1",
                                             "grid.cells=[80, 80]"}));
  fmt::print("{:.1f} iterations a step\n", mean_iterations(history));
  ASSERT_EQ(history.back().step, 500);
  EXPECT_NEAR(4 * history[500].kinetic_energy / std::exp(-16 * pi * pi * 0.5 / 100), 1, 1e-3);
  EXPECT_NEAR(4 * history[10].magnetic_energy / std::exp(-16 * pi * pi * 0.01), 1, 2e-3);
}

TEST(Convergence, AResolvedFlowTakesFiveIterationsAStep) {
  const std::vector<Diagnostics> history = history_of(
      flow_of("orszag-tang", {"grid.cells=[128, 128]", "physics.mach=0.1", "time.dt=5e-4",
                              "time.end=0.01", "initial.pressure=balanced"}));
  ASSERT_EQ(history.back().step, 20);
  for (int step = 12; step <= 20; ++step) EXPECT_LE(history[step].iterations, 5) << step;
}

TEST(Convergence, BicgstabGivesTheSameAnswer) {
  for (int dimensions = 1; dimensions <= 3; ++dimensions) {
    const Case periodic = stiff_box(dimensions, {"time.end=0.05", "physics.evolve_potential=true"});
    for (const Case& problem : {periodic, enclosed(periodic, busy_wall())}) {
      Case other = problem;
      other.solver.krylov = Case::Krylov::bicgstab;
      EXPECT_TRUE(same_fields(run_to_end(problem), run_to_end(other), 1e-10)) << dimensions;
    }
  }
}

TEST(Convergence, ALooseToleranceSavesIterationsAndKeepsDivBAndMass) {
  const std::vector<Diagnostics> tight = history_of(stirred_box(3));
  const std::vector<Diagnostics> loose = history_of(stirred_box(3, {"solver.tolerance=1e-4"}));
  EXPECT_LT(mean_iterations(loose), mean_iterations(tight) / 2);
  EXPECT_NEAR(loose.back().kinetic_energy, tight.back().kinetic_energy, 1e-4);
  EXPECT_LT(largest(loose, &Diagnostics::max_div_B), 1e-13);
  EXPECT_LT(drift(loose, &Diagnostics::mass), 1e-14);
}

/// A heated cavity with a sliding lid in a magnetic field. All diffusion is stiff on any grid.
std::vector<Diagnostics> cavity_history(double ratio) {
  Case::Wall wall;
  wall.velocity = {"y*sin(pi*x)^2*t", 0, 0};
  wall.temperature = "1 + 0.4*x*t";
  wall.magnetic = Case::Wall::Magnetic::pseudo_vacuum;
  Case problem = enclosed(parse_case(R"toml(
    physics = { mach = 1e-3, reynolds = 5, magnetic_reynolds = 1 }
    grid = { cells = [32, 32] }
    initial = { magnetic_field = [0.6, 0.8, 0] }
    forcing = { gravity = [0, -1, 0] }
    time = { end = 0.1, dt = 0.02, scheme = "implicit-euler" }
    solver = { tolerance = 1e-9 }
  )toml"),
                          wall);
  problem.grid[0].ratio = problem.grid[1].ratio = ratio;
  return history_of(problem);
}

TEST(Convergence, ClusteringAtWallsAtMostDoublesTheIterations) {
  const double uniform = mean_iterations(cavity_history(1));
  for (const double ratio : {10, 100}) {
    const double clustered = mean_iterations(cavity_history(ratio));
    fmt::print("ratio {}: {:.1f} iterations a step, against {:.1f}\n", ratio, clustered, uniform);
    EXPECT_LE(clustered, 2 * uniform);
  }
}

}  // namespace
}  // namespace sotto
