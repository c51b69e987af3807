// The length of steps, and the schemes that take them.

#include "case/support.hpp"
#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

TEST(Stepping, LandsExactlyOnEveryLimitAndOnTheEnd) {
  for (const char* step : {"time.dt=0.007", "time.cfl=0.3"}) {
    Simulation simulation(stirred_box(2, {step, "time.end=0.1"}));
    simulation.advance_to(0.0333);
    EXPECT_EQ(simulation.time(), 0.0333) << step;
    EXPECT_FALSE(simulation.finished());
    simulation.advance_to(5);
    EXPECT_EQ(simulation.time(), 0.1) << step;
    EXPECT_TRUE(simulation.finished());
    EXPECT_TRUE(refused([&] { simulation.step(); }, "cannot step from t = 0.1"));
  }
}

TEST(Stepping, CflFollowsTheFlowAndAlfvenSpeedsButNotSound) {
  Simulation simulation(parse_case(R"toml(
    physics = { mach = 1e-3, alfven = 0.5, reynolds = 10, prandtl = 2 }
    grid = { cells = [20] }
    initial = { velocity = [3, 0, 0], magnetic_field = [1, 0, 0] }
    time = { end = 1, cfl = 0.5 }
  )toml"));
  const CourantNumbers numbers = simulation.courant_numbers();
  EXPECT_DOUBLE_EQ(simulation.step().dt, numbers.dt);
  EXPECT_NEAR(numbers.dt, 0.5 / (20 * (3 + 2)), 1e-9);
  EXPECT_NEAR(numbers.flow, 0.3, 1e-6);
  EXPECT_NEAR(numbers.alfven, 0.2, 1e-6);
  EXPECT_NEAR(numbers.sound, 100, 1e-4);
  EXPECT_NEAR(numbers.diffusion, 0.2, 1e-6);
}

TEST(Stepping, TheWomersleyNumberOnlyChangesTheUnitOfTime) {
  // Wo^2 / Re = 2
  const Case slow = stirred_box(3, {"physics.womersley=10", "time.dt=0.02", "time.end=0.4",
                                    "forcing.body_force=['sin(5*t)', 0, 0]"});
  const Case plain = stirred_box(3, {"forcing.body_force=['sin(10*t)', 0, 0]"});
  EXPECT_TRUE(same_fields(run_to_end(slow), run_to_end(plain), 1e-11));
}

TEST(Stepping, EachSchemeDampsAShearWaveByItsOwnFactor) {
  const double rate = 0.1 * std::pow(2 * 16 * std::sin(pi / 16), 2) / 5;
  const double euler = 1 / (1 + rate);
  const double midpoint = (1 - rate / 2) / (1 + rate / 2);
  for (const auto& [scheme, factor] : {std::pair{"time.scheme=midpoint", std::pow(midpoint, 3)},
                                       {"time.scheme=implicit-euler", std::pow(euler, 3)},
                                       {"time.euler_steps=2", euler * euler * midpoint}}) {
    const Case problem = parse_case(R"toml(
      physics = { reynolds = 5 }
      grid = { cells = [16] }
      initial = { velocity = [0, "sin(2*pi*x)", 0] }
      time = { end = 0.3, dt = 0.1 }
    )toml",
                                    {scheme});
    const auto exact = [size = factor](auto x, auto, auto) { return size * std::sin(2 * pi * x); };
    EXPECT_LT(largest_error(run_to_end(problem), problem, "u_y", exact), 1e-12) << scheme;
  }
}

TEST(Stepping, MidpointIsSecondOrderAndImplicitEulerFirst) {
  for (const auto& [scheme, order] :
       {std::pair{"time.scheme=midpoint", 2}, {"time.scheme=implicit-euler", 1}}) {
    std::vector<Array> results;
    for (const char* step : {"time.dt=1e-3", "time.dt=5e-4", "time.dt=2.5e-4"}) {
      const Case problem = enclosed(stirred_box(2, {scheme, step, "time.end=0.02"}), busy_wall());
      results.push_back(run_to_end(problem).field("u_x"));
    }
    EXPECT_TRUE(has_order(order, largest_difference(results[0], results[1]),
                          largest_difference(results[1], results[2])));
  }
}

TEST(Stepping, ImplicitEulerLosesEnergyAtEveryStepButNoMass) {
  const std::vector<Diagnostics> history =
      history_of(flow_of("random-box", {"time.scheme=implicit-euler", "time.end=0.1"}));
  for (std::size_t step = 1; step < history.size(); ++step) {
    EXPECT_LT(history[step].dynamic_energy, history[step - 1].dynamic_energy - 1e-3);
  }
  EXPECT_LT(drift(history, &Diagnostics::mass), 1e-14);
}

}  // namespace
}  // namespace sotto
