#include "case/support.hpp"
#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

void expect_methods_to_agree(Case problem, double tolerance) {
  problem.solver.method = Case::Method::direct;
  const Simulation direct = run_to_end(problem);
  problem.solver.method = Case::Method::relaxation;
  const Simulation relaxed = run_to_end(problem);
  EXPECT_TRUE(same_fields(direct, relaxed, tolerance));
  if (!problem.time.steady) {
    EXPECT_LT(direct.diagnostics().iterations, relaxed.diagnostics().iterations);
  }
}

TEST(Direct, TakesTheStepsThatRelaxationDoes) {
  // The counts of cells leave each remainder by three, along periodic directions too.
  for (const char* cells : {"grid.cells=17", "grid.cells=9x7", "grid.cells=5x4x2"}) {
    SCOPED_TRACE(cells);
    Case box = without_induction(stirred_liquid(1, {cells, "time.end=0.03"}), 60);
    Case::Wall thin;
    thin.conductance = "1 + y";
    expect_methods_to_agree(opened(enclosed(box, thin)), 1e-9);
    box.forcing.bulk_velocity = {0.5, -0.2, 0.1};
    expect_methods_to_agree(box, 1e-9);
  }
}

TEST(Direct, FindsTheSteadyFieldOfFullInduction) {
  for (const char* wall : {"conducting", "pseudo-vacuum"}) {
    const std::string magnetic = std::string(".magnetic=") + wall;
    const Case problem = load_case(
        "driven-cavity", {"grid.cells=12x10", "physics.reynolds=20", "physics.magnetic_reynolds=5",
                          "initial.magnetic_field=[0.3, 1, 0.2]", "time.steady=1e-9",
                          "boundary.x_low" + magnetic, "boundary.y_high" + magnetic});
    expect_methods_to_agree(problem, 1e-6);
    EXPECT_LT(run_to_end(problem).diagnostics().max_div_B, 1e-12);
  }
}

TEST(Direct, DoesNotCareHowStrongTheFieldOrTheFlowIs) {
  const auto iterations = [](const char* name, const Overrides& changes) {
    const auto history = history_of(load_case(name, changes));
    return mean_iterations(history) * static_cast<double>(history.size());
  };
  EXPECT_LT(iterations("hunt-duct", {"constants.Ha=1e5", "grid.cells=24x24"}), 30);
  EXPECT_LT(iterations("shercliff-duct", {"physics.magnetic_reynolds=1e-8",
                                          "physics.alfven=1e-4/Ha", "grid.cells=24x24"}),
            30);
  EXPECT_LT(iterations("driven-cavity", {"physics.fluid=gas", "grid.cells=32x32"}), 200);
}

TEST(Direct, LeavesASteadyStateThatIsUnstable) {
  const Simulation layer = run_to_end(load_case(
      "liquid-convection", {"constants.Ra=2000", "constants.Q=0", "constants.a=3.116",
                            "constants.seed=0", "grid.cells=16x16", "time.steady=1e-6",
                            "time.end=inf", "time.scheme=implicit-euler", "solver.method=direct"}));
  EXPECT_GT(layer.diagnostics().column("nusselt_y_low"), 1.04);
}

TEST(Direct, SettlesBeforeAnEndThatLeavesTimeEnough) {
  EXPECT_TRUE(
      run_to_end(load_case("shercliff-duct", {"grid.cells=12x24", "time.end=0.5"})).steady());
}

TEST(Direct, IsRefusedWhereItCannotServe) {
  EXPECT_TRUE(refused([] { Simulation{load_case("heated-cavity", {"solver.method=direct"})}; },
                      "solver.method"));
}

}  // namespace
}  // namespace sotto
