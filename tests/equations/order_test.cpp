// grid.order = 4: its rate of convergence, its budgets with all other physics, and its refusals.

#include <fmt/format.h>

#include <cmath>

#include "case/support.hpp"
#include "support/cases.hpp"
#include "support/checks.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

Case of_fourth_order(Case problem) {
  problem.order = 4;
  return problem;
}

/// With `wall` across x alone, if there are other directions.
Case as_channel(Case problem, const Case::Wall& wall) {
  problem = enclosed(problem, wall);
  problem.boundary[1].reset();
  problem.boundary[2].reset();
  return problem;
}

TEST(FourthOrder, MeetsTheDigitsOfASeparateProgram) {
  // From the same discrete equations in NumPy.
  const Case problem = stretched(flow_of(
      "orszag-tang", {"grid.order=4", "grid.cells=24x24", "time.dt=0.005", "time.end=0.1"}));
  const Diagnostics row = run_to_end(problem).diagnostics();
  EXPECT_NEAR(row.kinetic_energy, 0.483516673276, 1e-11);
  EXPECT_NEAR(row.magnetic_energy, 0.439968927641, 1e-11);
  EXPECT_NEAR(row.density_min, 0.800343594831, 1e-11);
  EXPECT_NEAR(row.density_max, 1.686893795826, 1e-11);
}

/// Of a field after a short time, in which the steps leave no error to speak of.
void expect_fourth_order(const std::string& toml, const std::string& field, const Profile& exact) {
  std::array<double, 2> errors{};
  for (const int n : {0, 1}) {
    const Case problem =
        stretched(parse_case(toml, {fmt::format("grid.cells=[{0}, {0}]", 24 << n), "grid.order=4",
                                    "time.end=0.002", "time.dt=0.0002"}));
    errors[n] = largest_error(run_to_end(problem), problem, field, exact);
  }
  EXPECT_TRUE(has_order(4, errors[0], errors[1])) << field;
}

TEST(FourthOrder, CarriesAndDampsAnObliqueAlfvenWave) {
  // Its potential is not periodic. The wave runs against the field, and the stream adds 0.3 + 0.2.
  const std::string wave = R"toml(
    physics = { reynolds = 20, magnetic_reynolds = 20 }
    [initial]
    velocity = [0.3, 0.2, "sin(2*pi*(x + y))"]
    vector_potential = [0, 0, "y - 0.7*x"]
    magnetic_field = [0, 0, "sin(2*pi*(x + y))"]
  )toml";
  expect_fourth_order(wave, "B_z", [](double x, double y, double /*z*/) {
    return std::exp(-8 * pi * pi * 0.002 / 20) * std::sin(2 * pi * (x + y + (1.7 - 0.5) * 0.002));
  });
}

TEST(FourthOrder, CarriesADensityWaveWithEitherMeans) {
  for (const std::string means : {"paper", "isentropic"}) {
    const std::string stream = "physics.face_means = '" + means + R"toml('
      initial = { velocity = [1, -0.5, 0], density = "1 + 0.2*sin(2*pi*(x + y))" })toml";
    expect_fourth_order(stream, "density", [](double x, double y, double /*z*/) {
      return 1 + 0.2 * std::sin(2 * pi * (x + y - 0.5 * 0.002));
    });
  }
}

TEST(FourthOrder, CarriesAndConductsTheHeatOfALiquid) {
  const std::string stream = R"toml(
    physics = { fluid = "liquid", reynolds = 10 }
    initial = { velocity = [1, -0.5, 0], temperature = "sin(2*pi*(x + y))" }
  )toml";
  expect_fourth_order(stream, "temperature", [](double x, double y, double /*z*/) {
    return std::exp(-8 * pi * pi * 0.002 / 10) * std::sin(2 * pi * (x + y - 0.5 * 0.002));
  });
}

class WideBudget : public testing::TestWithParam<int> {
 protected:
  static void expect_closed(const Case& problem) {
    const std::vector<Diagnostics> history = history_of(of_fourth_order(problem));
    const auto supplied = [](const Diagnostics& row, const std::string& name) {
      for (const auto& [column, value] : row.extra) {
        if (column == name) return value;
      }
      return 0.0;
    };
    EXPECT_LT(drift(history, [&](auto& row) { return row.mass - supplied(row, "mass_supplied"); }),
              1e-14);
    EXPECT_LT(
        drift(history,
              [&](auto& row) { return row.dynamic_energy - supplied(row, "energy_supplied"); }),
        1e-13);
    EXPECT_LT(largest(history, &Diagnostics::max_div_B), 1e-12);
    EXPECT_LT(largest(history, &Diagnostics::max_div_A), 1e-12);
    EXPECT_GT(drift(history, &Diagnostics::kinetic_energy), 1e-3);
  }
};
INSTANTIATE_TEST_SUITE_P(Box, WideBudget, testing::Range(2, 4), dimension_name);

TEST_P(WideBudget, Periodic) {
  for (const int dimensions : {1, GetParam()}) {
    expect_closed(stirred_box(dimensions, {"physics.evolve_potential=true"}));
    expect_closed(stirred_box(dimensions, {"physics.mach=0", "physics.face_means=isentropic"}));
    expect_closed(stirred_box(dimensions, {"physics.mach=0", "initial.density=1"}));
  }
}

TEST_P(WideBudget, WithAPeriodShorterThanTheStencil) {
  Case problem = stirred_box(GetParam());
  problem.grid[1].cells = 2;
  expect_closed(problem);
}

TEST_P(WideBudget, WithStiffPropertiesThatVaryAndBusyWalls) {
  const Overrides changes{"physics.viscosity=T^0.7", "physics.conductivity=T",
                          "physics.evolve_potential=true"};
  expect_closed(as_channel(stiff_box(GetParam(), changes), busy_wall()));
}

TEST_P(WideBudget, InADeepLayer) {
  expect_closed(as_channel(
      stirred_box(GetParam(), {"physics.face_means=auto", "initial.entropy=x + 0.1*sin(2*pi*y)",
                               "forcing.gravity=['-20 - x^3', 0, 0]"}),
      {}));
}

TEST_P(WideBudget, InALiquidWithDragAndASetFlowRate) {
  expect_closed(as_channel(
      stirred_liquid(GetParam(), {"forcing.drag=3 + y", "forcing.bulk_velocity.y=1"}), {}));
}

TEST_P(WideBudget, WithOpeningsThinWallsAndNoInduction) {
  Case::Wall thin;
  thin.conductance = "1 + y";
  expect_closed(without_induction(as_channel(stirred_box(GetParam()), thin), 10));
  expect_closed(opened(as_channel(stirred_box(GetParam()), {})));
  expect_closed(without_induction(opened(as_channel(stirred_liquid(GetParam()), {})), 10));
}

TEST(FourthOrder, LeavesABoxOfWallsAsItIs) {
  const Case box =
      enclosed(stirred_box(2, {"physics.face_means=auto", "physics.dissipation=adaptive"}));
  EXPECT_TRUE(same_fields(run_to_end(box), run_to_end(of_fourth_order(box)), 0));
}

TEST(FourthOrder, IsRefusedWhereItCouldNotKeepItsGuarantees) {
  const auto starting = [](const std::string& change) {
    return [change] {
      Simulation(flow_of("orszag-tang", {"grid.order=4", "grid.cells=16x16", change}));
    };
  };
  EXPECT_TRUE(refused(starting("grid.order=3"), "must be 2 or 4"));
  EXPECT_TRUE(refused(starting("physics.dissipation=adaptive"), "physics.dissipation"));
  EXPECT_TRUE(refused(starting("physics.lorentz_force=conservative"), "physics.lorentz_force"));
  EXPECT_TRUE(refused(starting("solver.method=direct"), "nearest points"));
  EXPECT_TRUE(
      refused(starting("forcing.gravity=['sin(k*x)', 0, 0]"), "periodic direction, here x"));
  EXPECT_TRUE(refused(starting("grid.y_map=s^2"), "vary smoothly"));
  EXPECT_TRUE(refused(starting("initial.density=x < 0.5 ? 1 : 20"), "too sharp for fourth order"));
}

}  // namespace
}  // namespace sotto
