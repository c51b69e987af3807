#include <fmt/format.h>
#include <gmock/gmock.h>

#include "sotto/error.hpp"
#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

/// A shear flow sways to and fro, and a dye with it. The dye's large mean must cost it no digits.
Simulation swaying(const Overrides& changes) {
  return run_to_end(parse_case(R"toml(
    physics = { flow = "prescribed" }
    grid = { cells = [4, 1, 32], z_ratio = 3 }
    boundary = { z_low = {}, z_high = {} }
    initial.velocity = ["z + sin(t)", "2*sin(t)", 0]
    scalars.dye = { initial = "1e7 + z", source = "cos(t)" }
    statistics.start = 1
    probes.spot = [0.3, 0.5, 0.4]
    planes.cut.z = 0.7
    means.slip = "u_x - z"
    time = { end = "1 + 2*pi", dt = 0.0077 })toml",
                               changes));
}

TEST(Records, StatisticsAreThoseOfTimeAndOfTheChosenDirections) {
  const Simulation in_time = swaying({});
  EXPECT_EQ(in_time.record("statistics", "mean_u_x").block.whole, (Shape{4, 1, 32}));
  EXPECT_NEAR(in_time.record("statistics", "variance_u_x")(1, 0, 5), 0.5, 1e-4);
  EXPECT_NEAR(in_time.record("statistics", "covariance_u_x_u_y")(1, 0, 5), 1, 1e-4);
  EXPECT_NEAR(in_time.record("statistics", "variance_dye")(1, 0, 5), 0.5, 1e-4);

  const Simulation everywhere = swaying({"statistics.over=['z', 'x']"});
  EXPECT_THAT(everywhere.record("statistics", "mean_u_x").values,
              testing::ElementsAre(testing::DoubleNear(0.5, 1e-5)));
  EXPECT_NEAR(everywhere.record("statistics", "covariance_u_x_dye").values.at(0), 0.5 + 1.0 / 12,
              2e-4);
  EXPECT_THROW(static_cast<void>(everywhere.record("statistics", "mean_B_x")), InputError);
  EXPECT_TRUE(swaying({"time.end=0.5"}).record_names("statistics").empty());
}

TEST(Records, ProbesPlanesAndMeansSeeTheLevel) {
  const Simulation end = swaying({"time.end=1"});
  EXPECT_NEAR(end.diagnostics().column("spot_u_x"), 0.4 + std::sin(1), 1e-14);
  EXPECT_NEAR(end.diagnostics().column("slip"), std::sin(1), 1e-14);
  EXPECT_THAT(end.record("planes.cut", "u_x").values,
              testing::AllOf(testing::SizeIs(4),
                             testing::Each(testing::DoubleNear(0.7 + std::sin(1), 1e-14))));
}

TEST(Records, AProbeOnAWallOrInACellHasTheSnapshotsValues) {
  const Simulation end = run_to_end(parse_case(R"toml(
    physics = { mach = 0.2, reynolds = 10 }
    grid.cells = [4, 4]
    boundary = { y_low = { temperature = 2, velocity = [1, 0, 0] }, y_high = {} }
    probes = { wall = [1, 0, 0], cell = [0.125, 0.375, 0] }
    time = { end = 0.1, dt = 0.05 })toml"));
  EXPECT_NEAR(end.diagnostics().column("wall_temperature"), 2, 1e-14);
  EXPECT_NEAR(end.diagnostics().column("wall_u_x"), 1, 1e-14);
  for (const std::string field : {"pressure", "density", "temperature"})
    EXPECT_DOUBLE_EQ(end.diagnostics().column("cell_" + field), end.field(field)(0, 1, 0)) << field;
}

TEST(Records, NoMeanMayTakeTheNameOfAnyColumn) {
  for (Case problem : {enclosed(stirred_box(2, everything_for_research()), busy_wall()),
                       opened(enclosed(without_induction(stirred_liquid(2), 1))),
                       flow_of("hunt-duct"), flow_of("deep-atmosphere")}) {
    const Case plain = problem;
    for (const auto& entry : Simulation(plain).diagnostics().columns()) {
      problem.means = plain.means;
      if (problem.means.emplace(entry.first, 1).second) {
        EXPECT_THROW(validate(problem), InputError) << entry.first;
      }
    }
  }
}

}  // namespace
}  // namespace sotto
