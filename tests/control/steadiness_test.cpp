#include <gmock/gmock.h>

#include <cmath>

#include "sotto/error.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

Case channel(const std::string& force, const Overrides& changes = {}) {
  return parse_case(R"(
    physics.reynolds = 1
    grid.cells = [1, 32]
    boundary = { y_low = {}, y_high = {} }
    time.steady = 1e-8
    forcing.body_force = [")" +
                        force + R"(", 0, 0])",
                    changes);
}

TEST(Steadiness, WaitsForAForceThatHasYetToBegin) {
  const Simulation run = run_to_end(channel("t < 1 ? 0 : min(t - 1, 1)"));
  EXPECT_TRUE(run.steady());
  // The mean of the discrete parabola.
  EXPECT_NEAR(run.diagnostics().momentum[0], (1 + 2.0 / (32 * 32)) / 12, 1e-8);
}

TEST(Steadiness, AnUnstableStateIsNotSteadyHoweverSmallItsDisturbance) {
  const auto energy = [](const std::string& seed) {
    const Simulation run = run_to_end(parse_case(
        R"toml(
      physics = { gamma = 1.4, reynolds = "sqrt(5000)" }
      grid = { cells = [16, 12], x = [0, "2*sqrt(2)"] }
      boundary.y_low = { velocity = "free-slip", temperature = 1.005 }
      boundary.y_high = { velocity = "free-slip", temperature = 0.995 }
      forcing.gravity = [0, -100, 0]
      time.steady = 1e-5)toml",
        {"initial.temperature=1 + 0.01*(0.5 - y + " + seed + "*cos(pi*x/sqrt(2))*sin(pi*y))"}));
    EXPECT_TRUE(run.steady());
    return run.diagnostics().kinetic_energy;
  };
  const double rolls = energy("0.1");
  EXPECT_NEAR(rolls, 0.095, 0.005);
  EXPECT_NEAR(energy("1e-6"), rolls, 1e-4);
}

TEST(Steadiness, ADuctsFlowRateDoesNotDependOnItsMagneticReynoldsNumber) {
  for (const auto& [hartmann, small] : {std::pair{"500", "1e-6"}, {"5000", "0.01"}}) {
    const auto run = [&, hartmann = hartmann](const std::string& reynolds) {
      return run_to_end(load_case("shercliff-duct", {std::string("constants.Ha=") + hartmann,
                                                     "physics.magnetic_reynolds=" + reynolds,
                                                     "physics.alfven=sqrt(magnetic_reynolds)/Ha"}));
    };
    const Simulation expected = run("1");
    const Simulation found = run(small);
    EXPECT_NEAR(found.diagnostics().momentum[2], expected.diagnostics().momentum[2], 5e-4)
        << hartmann;
    EXPECT_LT(found.steps(), 3 * expected.steps()) << hartmann;
  }
}

TEST(Steadiness, ARunThatGetsNowhereSaysSo) {
  EXPECT_THAT([] { run_to_end(channel("sin(t)")); },
              ThrowsMessage<SolverError>(AllOf(HasSubstr("no steady state is in sight"),
                                               HasSubstr("forcing.body_force"))));
}

TEST(Steadiness, ARunThatMeetsItsEndFirstWarns) {
  const Simulation run = run_to_end(channel("1", {"time.end=0.1"}));
  EXPECT_FALSE(run.steady());
  EXPECT_THAT(run.warnings(), ElementsAre(HasSubstr("time.end came before a steady state")));
}

}  // namespace
}  // namespace sotto
