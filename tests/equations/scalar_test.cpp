#include <fmt/format.h>
#include <gmock/gmock.h>

#include "sotto/error.hpp"
#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

double unexplained(const Diagnostics& row) {
  return row.column("dye_total") - row.column("dye_supplied");
}

class ScalarIn : public testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Boxes, ScalarIn, testing::Values(1, 2, 3), dimension_name);

TEST_P(ScalarIn, AGasKeepsItsTotalAndVarianceAndStaysUniform) {
  for (const char* choice :
       {"physics.face_means=paper", "physics.face_means=isentropic", "grid.order=4"}) {
    const auto history = history_of(stirred_box(
        GetParam(), {choice, "scalars.dye.initial=2 + sin(2*pi*x)", "scalars.even.initial=0.7"}));
    EXPECT_LT(drift(history, column("dye_total")), 1e-13) << choice;
    EXPECT_LT(drift(history, column("dye_variance")), 1e-13) << choice;
    EXPECT_GT(drift(history, column("dye_max")), 1e-4) << choice;
    EXPECT_EQ(history.back().column("even_min"), 0.7);
    EXPECT_EQ(history.back().column("even_max"), 0.7);
  }
}

TEST(Scalar, WallsOpeningsAndSourcesCloseItsBudget) {
  for (const Case& box : {stirred_box(2), stirred_liquid(3)}) {
    Case problem = enclosed(box);
    Case::Scalar& dye = problem.scalars["dye"] = {"x*y", 0.3, "t - dye^2", {}};
    dye.boundary[0][0].value = "1 + y*t";
    dye.boundary[1][1].flux = "x - t";
    for (const Case& each : {problem, opened(without_induction(problem, 1))}) {
      const auto history = history_of(each);
      EXPECT_GT(drift(history, column("dye_total")), 1e-3);
      EXPECT_LT(drift(history, unexplained), 1e-12);
    }
  }
}

TEST(Scalar, IsCarriedAndDiffusesAtSecondOrderInAnUnevenGas) {
  // The density is carried with it, so a value that is a function of the density stays that.
  const auto error = [](int cells, double diffusivity) {
    const Case problem =
        stretched(parse_case(fmt::format(R"toml(
      grid.cells = [{0}]
      initial = {{ velocity = [1, 0, 0], density = "1 + {2}*sin(2*pi*x)" }}
      scalars.dye = {{ initial = "cos(2*pi*x)", diffusivity = {1} }}
      time = {{ end = 0.5, dt = "0.25/{0}" }})toml",
                                         cells, diffusivity, diffusivity > 0 ? 0 : 0.5)));
    return largest_error(run_to_end(problem), problem, "dye", [&](double x, double, double) {
      return -std::cos(2 * pi * x) * std::exp(-2 * pi * pi * diffusivity);
    });
  };
  EXPECT_TRUE(has_order(2, error(64, 0), error(128, 0)));
  EXPECT_TRUE(has_order(2, error(64, 0.05), error(128, 0.05)));
}

TEST(Scalar, AFluxAtAnInletGivesDanckwertsReactor) {
  // c'' = 4 c' + 12 c, with c - c'/4 = 1 at the inlet and c' = 0 at the outlet.
  const double a = 1 / (1.5 - std::exp(-8.0) / 6);
  const auto exact = [&](double x, double, double) {
    return a * (std::exp(-2 * x) + std::exp(6 * x - 8) / 3);
  };
  const Case problem = parse_case(R"(
    physics = { fluid = "liquid", reynolds = 10 }
    grid.cells = [128]
    boundary = { x_low.velocity = [1, 0, 0], x_high.velocity = "outflow" }
    scalars.fuel = { diffusivity = 0.25, source = "-3*fuel", x_low.flux = 1 }
    time.steady = 1e-9)");
  EXPECT_LT(largest_error(run_to_end(problem), problem, "fuel", exact), 1e-4);
}

TEST(Scalar, BothSteadySolversFindTheSameProfile) {
  for (const char* method : {"solver.method=direct", "solver.method=relaxation"}) {
    const Case problem = parse_case(R"(
      physics = { fluid = "liquid", reynolds = 1 }
      grid.cells = [64]
      boundary = { x_low = {}, x_high = {} }
      scalars.dye = { diffusivity = 2, source = 4, x_low.value = 1, x_high.flux = -2 }
      scalars.ink = { diffusivity = 1, initial = "x" }
      time.steady = 1e-9)",
                                    {method});
    const Simulation end = run_to_end(problem);
    EXPECT_LT(
        largest_error(end, problem, "dye", [](double x, double, double) { return 1 + x - x * x; }),
        1e-4);
    EXPECT_LT(largest_error(end, problem, "ink", [](double, double, double) { return 0.5; }), 1e-8);
  }
}

TEST(Scalar, AdaptiveDissipationKeepsItsBounds) {
  const char* blob = R"toml(
    physics.dissipation = "adaptive"
    grid = { cells = [32, 24], y_ratio = 2 }
    initial.stream_function = "sin(2*pi*x)*sin(pi*y)^2/4"
    scalars.dye.initial = "abs(x - 0.4) < 0.2 && abs(y - 0.6) < 0.2"
    time.end = 0.5)toml";
  for (const char* flow : {"physics.flow=prescribed", "initial.density=x < 0.5 ? 3 : 1"}) {
    const auto history = history_of(parse_case(blob, {flow}));
    EXPECT_GT(history.back().column("dye_max"), 0.9) << flow;
    for (const Diagnostics& row : history) {
      ASSERT_LT(row.column("dye_max"), 1 + 1e-11) << flow;
      ASSERT_GT(row.column("dye_min"), -1e-11) << flow;
    }
    EXPECT_LT(drift(history, column("dye_total")), 1e-13) << flow;
  }
}

TEST(Scalar, StiffReactionsReachTheirBalance) {
  const Simulation end = run_to_end(parse_case(R"toml(
    grid.cells = [16]
    initial.velocity = [1, 0, 0]
    scalars.a = { initial = "3 + sin(2*pi*x)", source = "1e4*(b - a^2)", diffusivity = 1 }
    scalars.b = { initial = 3, source = "1e4*(a^2 - b)", diffusivity = 1 }
    time = { end = 1, dt = 0.02 })toml"));
  EXPECT_NEAR(end.diagnostics().column("a_max"), 2, 1e-3);
  EXPECT_NEAR(end.diagnostics().column("b_min"), 4, 1e-3);
}

TEST(Scalar, APassiveOneLeavesTheFlowAsItIsAndSetsTheSteps) {
  EXPECT_TRUE(same_fields(run_to_end(stirred_box(2)),
                          run_to_end(stirred_box(2, {"scalars.dye.initial=y"})), 0));
  const Simulation end = run_to_end(parse_case(R"(
    grid.cells = [4]
    scalars.dye = { initial = 1, source = "-dye^2" }
    time.end = 9)"));
  EXPECT_NEAR(end.diagnostics().column("dye_total"), 0.1, 1e-3);
}

}  // namespace
}  // namespace sotto
