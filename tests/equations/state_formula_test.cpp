#include <fmt/format.h>
#include <gmock/gmock.h>

#include "sotto/error.hpp"
#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

TEST(StateFormula, TheDeviceAgreesWithTheHostOnEveryOperation) {
  std::vector<std::string> formulas{
      "-#^2 + +#^3 - #^4 + #^2.5 + 2^#",
      "1/# - (3 - #)*#",
      "atan2(#, -2) + pow(2, #)",
      "min(#, 0.4, 1 - #) + max(#, 0.6)",
      "(# < 0.5) + 2*(# > 0.3) + 4*(# <= 0.2) + 8*(# >= 0.9) + 16*(# == #) + 32*(# != #)",
      "# < 0.3 || (# > 0.6 && # < 0.8) ? # < 0.1 ? 1 : 2 : # > 0.9 ? 3 : sqrt(# - 0.3)",
      "sign(# - 0.5) + floor(3*#) + ceil(2*#) + abs(# - 0.5)",
      "acosh(1 + #)",
      "#*sin(y + z) + #*exp(t)*cos(2)"};
  for (const char* name : {"sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh",
                           "asinh", "atanh", "exp", "log", "ln", "log2", "log10", "erf", "erfc"})
    formulas.push_back(fmt::format("{}(#)", name));
  Case problem = parse_case("grid.cells = [1, 150]\ntime.end = 1\nscalars.c.initial = 'y'");
  for (const std::string& formula : formulas) {
    const auto of = [&](char variable, const char* time) {
      std::string text = formula;
      std::replace(text.begin(), text.end(), '#', variable);
      if (const auto place = text.find("(t)"); place != std::string::npos)
        text.replace(place, 3, time);
      return text;
    };
    problem.scalars["host"].initial = of('y', "(0)");
    problem.means = {{"by_state", fmt::format("abs(host - ({}))", of('c', "(t)"))},
                     {"by_place", fmt::format("abs(host - ({}))", of('y', "(t)"))}};
    const Diagnostics row = Simulation(problem).diagnostics();
    EXPECT_LT(row.column("by_state"), 1e-15) << formula;
    EXPECT_LT(row.column("by_place"), 1e-15) << formula;
  }
}

TEST(StateFormula, AConstantKeepsItsName) {
  for (const char* constant : {"constants.density=3", "constants.Density=3"}) {
    const Case problem = parse_case(
        "grid.cells = [4]\nforcing.body_force = ['density', 0, 0]\ntime = { end = 1, dt = 0.5 }",
        {constant});
    EXPECT_NEAR(run_to_end(problem).diagnostics().momentum[0], 3, 1e-13);
  }
}

TEST(StateFormula, AQuadraticDragSlowsAStreamAtSecondOrder) {
  const auto error = [](const char* step) {
    return std::abs(run_to_end(parse_case(R"toml(
      grid.cells = [4, 4]
      initial = { velocity = [3, 4, 0], density = 2 }
      forcing.drag = "2*t*sqrt(u_x^2 + u_y^2)"
      time.end = 1)toml",
                                          {step}))
                        .diagnostics()
                        .momentum[0] -
                    1);
  };
  EXPECT_TRUE(has_order(2, error("time.dt=0.02"), error("time.dt=0.01")));
}

TEST(StateFormula, AnObstacleIsTheSameAsByADrag) {
  const char* stream = R"toml(
    physics = { fluid = "liquid", reynolds = 50 }
    grid.cells = [24, 16]
    forcing.bulk_velocity.x = 1
    time = { end = 0.2, dt = 0.01 })toml";
  const std::string rate = "1e6*((x - 0.5)^2 + (y - 0.5)^2 < 0.04)";
  EXPECT_TRUE(same_fields(
      run_to_end(parse_case(stream, {"forcing.drag=" + rate})),
      run_to_end(parse_case(stream,
                            {fmt::format("forcing.body_force=['-u_x*{0}', '-u_y*{0}', 0]", rate)})),
      1e-7));
}

TEST(StateFormula, StiffCoolingHoldsTheTemperature) {
  for (const char* fluid : {"physics.fluid=liquid", "physics.mach=0", "physics.mach=0.1"}) {
    for (const char* conduction : {"physics.reynolds=inf", "physics.reynolds=1"}) {
      const Case problem = parse_case(R"toml(
        grid.cells = [16]
        initial.temperature = "1.2 + 0.1*sin(2*pi*x)"
        forcing.heat_source = "1e4*(1 - T^4)"
        time = { end = 0.2, dt = 0.01 })toml",
                                      {fluid, conduction});
      EXPECT_LT(largest_error(run_to_end(problem), problem, "temperature",
                              [](double, double, double) { return 1; }),
                1e-4)
          << fluid << conduction;
    }
  }
}

TEST(StateFormula, OneWithNoValueIsNamed) {
  for (const char* change : {"forcing.heat_source=log(u_x)", "scalars.dye.source=1/dye",
                             "forcing.electric_field=[0, 0, 'sqrt(B_x)']"}) {
    EXPECT_THAT(
        [&] {
          Simulation(stirred_box(2, {"physics.evolve_potential=false", change}));
        },
        testing::ThrowsMessage<InputError>(
            testing::HasSubstr("the formula has no finite value in cell")))
        << change;
  }
  EXPECT_THAT(
      [] {
        Simulation(
            stirred_box(2, {"physics.evolve_potential=false", "physics.resistivity=x - 0.5"}));
      },
      testing::ThrowsMessage<InputError>(
          testing::HasSubstr("physics.resistivity must be positive")));
}

TEST(Conductor, TheCurrentGoesAsTheConductivity) {
  // In a steady state E is uniform, so the slope of B is in proportion to 0.1 + x^2.
  const auto error = [](const char* resistivity, const char* cells) {
    const Case problem = parse_case(R"(
      physics = { flow = "prescribed", fluid = "liquid", magnetic_reynolds = 1 }
      initial.temperature = "x"
      boundary.x_low = { magnetic = "pseudo-vacuum" }
      boundary.x_high = { magnetic = "pseudo-vacuum", applied_field = [0, 1.3, 0] }
      time.steady = 1e-9)",
                                    {resistivity, cells});
    return largest_error(run_to_end(problem), problem, "B_y",
                         [](double x, double, double) { return 0.3 * x + x * x * x; });
  };
  for (const char* law : {"physics.resistivity=1/(0.1 + x^2)", "physics.resistivity=1/(0.1 + T^2)"})
    EXPECT_TRUE(has_order(2, error(law, "grid.cells=32"), error(law, "grid.cells=64"))) << law;
}

TEST(Conductor, AnAppliedFieldDrivesACurrentAndAnAlphaEffectADynamo) {
  const char* slab =
      "physics = { flow = 'prescribed', magnetic_reynolds = 2 }\ngrid = { cells = [64], x = [0, "
      "'2*pi'] }\n";
  const Case driven =
      parse_case(slab, {"forcing.electric_field=[0, 0, 'cos(x)']", "time.steady=1e-9"});
  EXPECT_LT(largest_error(run_to_end(driven), driven, "B_y",
                          [](double x, double, double) { return 2 * std::sin(x); }),
            1e-3);
  const auto history =
      history_of(parse_case(slab, {"forcing.electric_field=['B_x', 'B_y', 'B_z']", "time.end=2",
                                   "initial.magnetic_field=[0, 'sin(x)', 'cos(x)']"}));
  EXPECT_NEAR(std::log(history.back().magnetic_energy / history.front().magnetic_energy) / 4, 0.5,
              3e-3);
}

}  // namespace
}  // namespace sotto
