#include <gmock/gmock.h>

#include <cmath>

#include "sotto/error.hpp"
#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

TEST(Drag, SlowsAVortexAtItsRate) {
  const std::vector<Diagnostics> history = history_of(parse_case(R"toml(
    grid.cells = [16, 16]
    initial.stream_function = "0.1*sin(2*pi*x)*sin(2*pi*y)"
    forcing.drag = "2*t"
    time = { end = 1, dt = 0.01 })toml"));
  EXPECT_NEAR(history.back().kinetic_energy / history.front().kinetic_energy, std::exp(-2), 2e-5);
}

TEST(Drag, AStiffOneGivesBrinkmansChannel) {
  const Case problem = parse_case(R"(
    physics.reynolds = 1
    grid = { cells = [4, 96], y = [-1, 1], y_ratio = 30 }
    boundary = { y_low = {}, y_high = {} }
    forcing = { body_force = [400, 0, 0], drag = 400 }
    time.steady = 1e-8)");
  const auto exact = [](double, double y, double) { return 1 - std::cosh(20 * y) / std::cosh(20); };
  EXPECT_LT(largest_error(run_to_end(problem), problem, "u_x", exact), 2e-3);
}

TEST(Drag, ItsWorkClosesTheBudget) {
  const std::vector<Diagnostics> history =
      history_of(enclosed(stirred_box(2, {"forcing.drag=x < 0.5 ? 30 : 0"})));
  EXPECT_LT(history.back().column("energy_supplied"), -0.1 * history.front().kinetic_energy);
  EXPECT_LT(drift(history,
                  [](const Diagnostics& row) {
                    return row.dynamic_energy - row.column("energy_supplied");
                  }),
            1e-12);
}

TEST(Drag, MayNotBeNegative) {
  EXPECT_THAT(
      [] { Simulation(stirred_box(2, {"forcing.drag=x - 0.5"})); },
      testing::ThrowsMessage<InputError>(testing::HasSubstr("forcing.drag: must not be negative")));
}

}  // namespace
}  // namespace sotto
