#include "io/scratch.hpp"
#include "run/closing_report.hpp"
#include "run/ledger.hpp"
#include "run/memory.hpp"
#include "run/schedule.hpp"
#include "run/text.hpp"

namespace sotto::test {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST(Cadence, ReachesEachMultipleOnTimeDespiteRoundOff) {
  const Cadence cadence(0.1);
  double time = 0;
  for (int step = 1; step <= 1'000'000; ++step) {
    const double before = time;
    time += 1e-3;
    ASSERT_EQ(cadence.reached(before, time), step % 100 == 0) << "step " << step;
  }
  EXPECT_FALSE(Cadence(infinity).reached(0, 1e300));
}

TEST(Cadence, LeavesNoSliverBeforeTheEnd) {
  EXPECT_EQ(Cadence(0.3).next(0.6, 1), 3 * 0.3);
  EXPECT_EQ(Cadence(0.3).next(0.6, 0.9), infinity);
  EXPECT_EQ(Cadence(0.3).next(3 * 0.3, infinity), 4 * 0.3);
}

TEST(Cadence, HoldsBeforeZeroAndLongAfter) {
  EXPECT_EQ(Cadence(0.1).next(-2 * 0.1, 1), -0.1);
  EXPECT_TRUE(Cadence(0.1).reached(-0.05, -1e-17));
  EXPECT_EQ(Cadence(0.25).next(1e9, infinity), 1e9 + 0.25);
  EXPECT_EQ(Cadence(infinity).next(-1, infinity), infinity);
}

TEST(Deadline, LeavesTimeForTheSlowestStepAndCheckpoint) {
  Deadline deadline(3600);
  EXPECT_FALSE(deadline.near(3500));
  deadline.record_step(100);
  deadline.record_step(1);
  EXPECT_TRUE(deadline.near(3500));
  EXPECT_FALSE(deadline.near(3300));
  deadline.record_checkpoint(200);
  EXPECT_TRUE(deadline.near(3300));
  EXPECT_FALSE(Deadline(infinity).near(1e9));
}

TEST(Durations, AreReadOnlyWhereUnambiguous) {
  EXPECT_EQ(parse_duration("11:30:05"), 41405);
  EXPECT_EQ(parse_duration("2-01:00:00"), 176400);
  EXPECT_EQ(parse_duration("1.5H"), 5400);
  EXPECT_EQ(parse_duration("45m"), 2700);
  for (const char* text : {"", "30", "11:30", "1:2:", "-5s", "0s", "5ms", "1h30", "1,5h", "s"}) {
    EXPECT_EQ(parse_duration(text), std::nullopt) << text;
  }
  EXPECT_EQ(format_duration(3599.7), "1:00:00");
}

using ControlGroups = Scratch;

TEST_F(ControlGroups, TheTightestLimitAboveTheProcessCounts) {
  EXPECT_EQ(control_group_limit(root), infinity);
  put("proc/self/cgroup", "0::/job/step\n");
  put("sys/fs/cgroup/job/step/memory.max", "max\n");
  put("sys/fs/cgroup/job/memory.max", "8000\n");
  put("sys/fs/cgroup/other/memory.max", "1\n");
  EXPECT_EQ(control_group_limit(root), 8000);

  put("proc/self/cgroup", "5:cpu:/other\n4:memory:/job\n0::/\n");
  put("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "3000\n");
  EXPECT_EQ(control_group_limit(root), 3000);
}

Diagnostics state(double kinetic, double dynamic) {
  Diagnostics row;
  row.mass = 1;
  row.kinetic_energy = kinetic;
  row.dynamic_energy = dynamic;
  return row;
}

TEST(Ledger, JudgesAFlowFromRestByItsPeak) {
  Ledger ledger(Case(), state(0, 1));
  EXPECT_EQ(ledger.drifts().dynamic_energy, 0);
  ledger.record_state(state(4, 2));
  ledger.record_state(state(2, 1));
  EXPECT_EQ(ledger.drifts().dynamic_energy, 0.25);
}

TEST(Ledger, DoesNotCallTheWorkOfForcingAnError) {
  Case forced;
  forced.forcing.body_force = VectorFormula{1, 0, 0};
  Ledger ledger(forced, state(1, 1));
  Diagnostics later = state(2, 8);
  later.extra = {{"energy_supplied", 6}};
  ledger.record_state(later);
  EXPECT_EQ(ledger.drifts().dynamic_energy, 0.5);
  EXPECT_THAT(closing_report(forced, Summary(), ledger, "out"), HasSubstr("net of"));
  EXPECT_THAT(closing_report(Case(), Summary(), ledger, "out"), Not(HasSubstr("net of")));
}

}  // namespace
}  // namespace sotto::test
