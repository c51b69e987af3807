#include <fmt/format.h>

#include "case/support.hpp"
#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

Case held_channel(const Overrides& changes) {
  return parse_case(R"toml(
    physics = { fluid = "liquid", reynolds = 10 }
    grid = { cells = [1, 32], y = [-1, 1], y_ratio = 4 }
    boundary = { y_low = {}, y_high = {} }
    forcing.bulk_velocity = { z = 2 }
    time.steady = 1e-8
  )toml",
                    changes);
}

TEST(BulkVelocity, TakesPoiseuillesForce) {
  for (const char* fluid : {"physics.fluid=gas", "physics.fluid=liquid"}) {
    const auto error = [&](int cells) {
      const Diagnostics last =
          run_to_end(held_channel({fluid, fmt::format("grid.cells=[1, {}]", cells)})).diagnostics();
      EXPECT_NEAR(last.momentum[2], 2, 1e-12);
      return std::abs(last.column("bulk_force_z") - 0.6);
    };
    EXPECT_TRUE(has_order(2, error(24), error(48))) << fluid;
  }
}

TEST(BulkVelocity, TakesHartmannsForce) {
  constexpr double hartmann = 30;
  const Diagnostics last =
      run_to_end(held_channel({"physics.magnetic_reynolds=0.1", "initial.magnetic_field=[0, 30, 0]",
                               "boundary.y_low.magnetic=pseudo-vacuum", "grid.y_ratio=30",
                               "boundary.y_high.magnetic=pseudo-vacuum", "grid.cells=[1, 96]"}))
          .diagnostics();
  const double exact = 0.2 * hartmann * hartmann / (hartmann - 1);
  EXPECT_NEAR(last.column("bulk_force_z"), exact, 2e-3 * exact);
}

TEST(BulkVelocity, HoldsInEveryStepAndItsWorkIsInTheBudget) {
  Case problem =
      stirred_liquid(3, {"forcing.bulk_velocity={ x = 0.7, z = -0.2 }", "forcing.drag=3*x"});
  problem.boundary[1] = std::array<Case::Wall, 2>{};
  const auto history = history_of(problem);
  EXPECT_LT(largest(history, [](auto& row) { return row.momentum[0] - 0.7; }), 1e-13);
  EXPECT_LT(largest(history, [](auto& row) { return row.momentum[2] + 0.2; }), 1e-13);
  EXPECT_LT(
      drift(history, [](auto& row) { return row.dynamic_energy - row.column("energy_supplied"); }),
      1e-13);
  EXPECT_GT(history.back().column("bulk_force_x"), 1);
}

TEST(BulkVelocity, AcrossWallsIsRefused) {
  EXPECT_TRUE(
      refused([] { held_channel({"forcing.bulk_velocity.y=1"}); }, "needs a periodic direction"));
}

}  // namespace
}  // namespace sotto
