// Problems whose time scale is not that of advection, with every setting at its default.

#include <gmock/gmock.h>

#include <cmath>

#include "support/probes.hpp"

namespace sotto {
namespace {

using testing::IsEmpty;

Case shear(const Overrides& changes) {
  return parse_case("grid.cells = [1, 64]\ninitial.velocity = ['sin(2*pi*y)', 0, 0]", changes);
}

/// That of a sine, from its energy.
double amplitude(double energy) { return std::sqrt(4 * energy); }

/// The square of the wave number of sin(2 pi y), as 64 cells see it.
const double shear_decay = std::pow(128 * std::sin(M_PI / 64), 2);

TEST(ChosenStep, FollowsAViscousDecayThroughAFactorOfFifty) {
  const Case problem =
      shear({"physics.reynolds=100", "initial.velocity=['1e-3*sin(2*pi*y)', 0, 0]", "time.end=10"});
  const Simulation run = run_to_end(problem);
  const double exact = 1e-3 * std::exp(-0.1 * shear_decay);
  const auto profile = [&](double, double y, double) { return exact * std::sin(2 * M_PI * y); };
  EXPECT_LT(largest_error(run, problem, "u_x", profile), 0.02 * exact);
  EXPECT_LT(run.steps(), 100);
  EXPECT_THAT(run.warnings(), IsEmpty());
}

TEST(ChosenStep, LetsAResistiveFieldDie) {
  const Simulation run =
      run_to_end(shear({"physics.magnetic_reynolds=0.01", "initial.velocity=[0, 0, 0]",
                        "initial.magnetic_field=['sin(2*pi*y)', 0, 0]", "time.end=0.1"}));
  EXPECT_LT(amplitude(run.diagnostics().magnetic_energy), 1e-4);
  EXPECT_LT(run.steps(), 200);
  EXPECT_THAT(run.warnings(), IsEmpty());
}

TEST(ChosenStep, SeesAPulseComing) {
  const Simulation run = run_to_end(parse_case(R"toml(
    physics.mach = 0.01
    grid.cells = [4, 4]
    forcing.heat_source = "exp(-((t - 0.5)/0.02)^2)/(0.02*sqrt(pi))"
    time.end = 1)toml"));
  EXPECT_NEAR(run.diagnostics().column("heat_supplied"), 1, 0.01);
  EXPECT_THAT(run.warnings(), IsEmpty());
}

TEST(ChosenStep, FollowsAGravityWaveAndSkipsItsSound) {
  // The buoyancy frequency is 30, and the wave's is that over the root of 2.
  Simulation run(parse_case(R"toml(
    physics.gamma = 1.4
    grid = { cells = [32, 16], x = [0, 2] }
    initial = { temperature = "1 + 1e-3*(y - 0.5)", stream_function = "1e-4*sin(pi*x)*sin(pi*y)" }
    boundary = { y_low.velocity = "free-slip", y_high.velocity = "free-slip" }
    forcing.gravity = [0, -9e5, 0]
    time.end = "3*pi*sqrt(2)/30")toml"));
  const double first = run.field("u_y")(0, 8, 0);
  run.advance_to(infinity);
  EXPECT_NEAR(run.field("u_y")(0, 8, 0) / first, -1, 0.01);
  EXPECT_LT(run.steps(), 400);
  EXPECT_THAT(run.warnings(), IsEmpty());
}

TEST(ChosenStep, IsOnlyTheCourantLimitWithAnAccuracyOfZero) {
  EXPECT_EQ(run_to_end(shear({"physics.reynolds=100", "initial.velocity=['1e-3*sin(2*pi*y)', 0, 0]",
                              "time.end=10", "time.accuracy=0", "grid.cells=[4, 64]",
                              "time.damp_ringing=false"}))
                .steps(),
            1);
}

Case braking(const Overrides& changes) {
  Overrides all{"physics.magnetic_reynolds=1e-5", "physics.alfven=sqrt(1e-5)",
                "initial.magnetic_field=[0, 1, 0]", "time.end=1"};
  all.insert(all.end(), changes.begin(), changes.end());
  return shear(all);
}

TEST(StiffModes, AnAlfvenWaveThatResistivityHasKilledSetsNoLimit) {
  const Simulation run = run_to_end(braking({}));
  EXPECT_NEAR(amplitude(run.diagnostics().kinetic_energy), std::exp(-1), 0.005);
  EXPECT_LE(run.steps(), 50);
  EXPECT_THAT(run.warnings(), IsEmpty());
}

TEST(StiffModes, TheCurrentOfALiquidMetalIsSmoothAndItsDampingIsBooked) {
  const std::vector<Diagnostics> history = history_of(braking({"time.dt=0.02"}));
  for (std::size_t n = 2; n < history.size(); ++n) {
    const double current = 1e-5 * amplitude(history[n].kinetic_energy);
    EXPECT_NEAR(history[n].mean_square_current / (current * current / 2), 1, 0.01) << "step " << n;
  }
  EXPECT_GT(history[1].damping_heating, 0);
  EXPECT_EQ(history.back().damping_heating, 0);
  // The applied field's energy is 5e4.
  EXPECT_LT(drift(history, &Diagnostics::dynamic_energy), 1e-9);
}

TEST(StiffModes, ACaseThatNamesItsSchemeGetsItAndAWarning) {
  const Simulation run = run_to_end(braking({"time.dt=0.02", "time.scheme=midpoint"}));
  const double current = 1e-5 * std::exp(-1);
  EXPECT_GT(std::abs(run.diagnostics().mean_square_current / (current * current / 2) - 1), 0.5);
  EXPECT_THAT(run.warnings(), testing::Contains(testing::HasSubstr("magnetic field rings")));
}

TEST(StiffModes, AHotWallDoesNotRing) {
  // Heat enters as it would a solid, with the diffusivity 1 / (Re Pr).
  const Case problem = parse_case(R"(
    physics = { reynolds = 1, prandtl = 1 }
    grid = { cells = [128], x_ratio = 30 }
    boundary = { x_low.temperature = 1.0001, x_high.temperature = 0.9999 }
    time = { end = 0.004, dt = 2e-4 })");
  const auto exact = [](double x, double, double) {
    const double depth = 2 * std::sqrt(0.004);
    return 1 + 1e-4 * (std::erfc(x / depth) - std::erfc((1 - x) / depth));
  };
  const Simulation run = run_to_end(problem);
  EXPECT_LT(largest_error(run, problem, "temperature", exact), 1e-6);
  EXPECT_THAT(run.warnings(), IsEmpty());
}

TEST(Convergence, AWeakFieldGrowsAsAStrongerOneDoes) {
  const auto growth = [](const std::string& seed) {
    const std::vector<Diagnostics> history =
        history_of(parse_case(R"toml(
      physics = { reynolds = 1, magnetic_reynolds = 8 }
      grid = { cells = [8, 8, 8], x = [0, "4*pi"], y = [0, "2*pi"], z = [0, "2*pi"] }
      initial.velocity = ["cos(y) - cos(z)", "sin(z)", "sin(y)"]
      forcing.body_force = ["cos(y) - cos(z)", "sin(z)", "sin(y)"]
      time = { end = 8, dt = 0.1 })toml",
                              {"initial.magnetic_field=[0, '" + seed + "*cos(x/2)', 0]"}));
    return history.back().magnetic_energy / history.front().magnetic_energy;
  };
  const double expected = growth("1e-6");
  EXPECT_GT(expected, 2);
  EXPECT_NEAR(growth("1e-20") / expected, 1, 1e-6);
}

TEST(Limits, ViscosityFollowsItsLawAtAnyTemperature) {
  const Simulation run =
      run_to_end(shear({"physics.reynolds=1e10", "physics.viscosity=T", "initial.temperature=1e4",
                        "time.end=1", "time.dt=0.01"}));
  EXPECT_NEAR(amplitude(1e4 * run.diagnostics().kinetic_energy), std::exp(-0.01 * shear_decay),
              1e-4);
}

}  // namespace
}  // namespace sotto
