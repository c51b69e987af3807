#include <fmt/format.h>

#include "case/support.hpp"
#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

TEST(Liquid, CarriesAndConductsAWaveOfTemperatureAtSecondOrder) {
  const auto error = [](int cells) {
    const Case problem = stretched(parse_case(fmt::format(R"toml(
      physics = {{ fluid = "liquid", reynolds = 20, prandtl = 4 }}
      grid.cells = [{0}, 1, {0}]
      initial = {{ velocity = [1, 0, -0.5], temperature = "sin(2*pi*(x + z)) - 3" }}
      time = {{ end = 0.5, dt = "0.25/{0}" }}
    )toml",
                                                          cells)));
    return largest_error(run_to_end(problem), problem, "temperature", [](auto x, auto, auto z) {
      return std::exp(-8 * pi * pi * 0.5 / 80) * std::sin(2 * pi * (x + z - 0.25)) - 3;
    });
  };
  EXPECT_TRUE(has_order(2, error(32), error(64)));
}

TEST(Liquid, RisesAlongAHotWallAndSinksAlongAColdOne) {
  const auto error = [](int cells) {
    const Case problem = parse_case(R"toml(
      physics = { fluid = "liquid", reynolds = 2, prandtl = 0.1, expansion = 5 }
      grid = { cells = [1], x = [-1, 1], x_ratio = 3 }
      boundary = { x_low.temperature = -1, x_high.temperature = 1 }
      forcing.gravity = [0, 0, -0.6]
      time.steady = 1e-8
    )toml",
                                    {fmt::format("grid.cells={}", cells)});
    const Simulation simulation = run_to_end(problem);
    EXPECT_NEAR(simulation.diagnostics().column("heat_flow_x_high"), 1, 1e-7);
    return largest_error(simulation, problem, "u_z", [](auto x, auto...) { return x - x * x * x; });
  };
  EXPECT_TRUE(has_order(2, error(24), error(48)));
}

class LiquidBox : public testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Walls, LiquidBox, testing::Range(1, 4), dimension_name);

TEST_P(LiquidBox, KeepsItsDensityAndItsBudgets) {
  for (const char* reynolds : {"physics.reynolds=50", "physics.reynolds=0.5"}) {
    Case problem = enclosed(stirred_liquid(GetParam(), {reynolds}), busy_wall());
    Case::Wall& wall = problem.boundary[0].value()[0];
    wall.temperature.reset();
    wall.heat_flux = "t - y";
    const auto history = history_of(problem);
    EXPECT_EQ(largest(history, [](auto& row) { return row.density_max - 1; }), 0);
    EXPECT_EQ(largest(history, [](auto& row) { return row.density_min - 1; }), 0);
    EXPECT_LT(largest(history, &Diagnostics::mass_residual), 1e-12);
    EXPECT_LT(drift(history,
                    [](auto& row) { return row.dynamic_energy - row.column("energy_supplied"); }),
              1e-13);
    EXPECT_LT(drift(history,
                    [](auto& row) {
                      return row.column("mean_temperature") - row.column("heat_supplied");
                    }),
              1e-12);
    EXPECT_GT(std::abs(history.back().column("heat_supplied")), 1e-3);
  }
}

TEST(Liquid, MovesAsAGasOfUniformDensityDoesAtMachZero) {
  const Overrides still{"physics.mach=0", "grid.cells=24x24", "time.end=0.03"};
  Case problem = flow_of("orszag-tang", still);
  const Simulation gas = run_to_end(problem);
  problem.physics.fluid = Case::Fluid::liquid;
  const Simulation liquid = run_to_end(problem);
  for (const char* name : {"u_x", "u_y", "B_x", "B_y"})
    EXPECT_LT(largest_difference(gas.field(name), liquid.field(name)), 1e-12) << name;
}

TEST(Liquid, RefusesTheKeysOfAGasByName) {
  for (const std::string change :
       {"physics.mach=0.1", "initial.density=2", "initial.entropy=0", "initial.top_pressure=1",
        "physics.face_means=isentropic", "physics.dissipation=adaptive", "physics.viscosity=T",
        "physics.conductivity=2"}) {
    EXPECT_TRUE(refused([&] { load_case("liquid-convection", {change}); },
                        change.substr(0, change.find('=')) + ": does not fit a liquid"));
  }
  EXPECT_TRUE(
      refused([] { load_case("heated-cavity", {"physics.expansion=1"}); }, "is for a liquid"));
}

}  // namespace
}  // namespace sotto
