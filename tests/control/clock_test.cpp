#include "control/clock.hpp"

#include <gtest/gtest.h>

namespace sotto {
namespace {

Case::Time until(double end, std::optional<double> dt) {
  Case::Time settings;
  settings.end = end;
  settings.dt = dt;
  if (!dt) settings.cfl = 0.5;
  return settings;
}

double tick(Clock& clock, double limit = infinity, double rate = 1, int iterations = 10) {
  const Clock::Plan plan = clock.plan(limit, rate);
  clock.accept(plan, iterations);
  return plan.dt;
}

TEST(Clock, FixedStepsGatherNoRounding) {
  Clock clock(until(100, 1e-3));
  while (clock.time() < 100) ASSERT_EQ(tick(clock), 1e-3);
  EXPECT_EQ(clock.steps(), 100'000);
  EXPECT_EQ(clock.time(), 100);
}

TEST(Clock, AfterALimitFixedStepsFallBackIntoLine) {
  Clock clock(until(1, 0.1));
  EXPECT_DOUBLE_EQ(tick(clock, 0.03), 0.03);
  EXPECT_DOUBLE_EQ(tick(clock), 0.07);
  EXPECT_EQ(tick(clock), 0.1);
}

TEST(Clock, ChosenStepsLeaveNoSliverBeforeTheEnd) {
  Clock clock(until(1.001, std::nullopt));
  while (clock.time() < 1.001) EXPECT_NEAR(tick(clock, infinity, 5), 1.001 / 11, 1e-12);
  EXPECT_EQ(clock.time(), 1.001);
}

TEST(Clock, ChosenStepsStayJustWithinTheCourantNumber) {
  Clock clock(until(1e3, std::nullopt));
  for (const double rate : {5.0, 5.1, 8.0, 7.9, 2.0, 50.0}) {
    const double courant = rate * tick(clock, infinity, rate);
    EXPECT_LE(courant, 0.5);
    EXPECT_GT(courant, 0.44);
  }
}

TEST(Clock, TheLongestStepCapsASlowFlow) {
  Case::Time settings = until(1, std::nullopt);
  settings.dt_max = 0.125;
  Clock clock(settings);
  EXPECT_EQ(tick(clock, infinity, 1e-9), 0.125);
}

TEST(Clock, ARejectedStepIsHalvedAndThenRecovers) {
  Clock clock(until(10, 0.1));
  clock.reject(clock.plan(infinity, 1));
  clock.reject(clock.plan(infinity, 1));
  EXPECT_EQ(clock.time(), 0);
  EXPECT_DOUBLE_EQ(tick(clock), 0.025);
  EXPECT_LT(tick(clock), 0.05);
  while (clock.time() < 1) tick(clock);
  EXPECT_EQ(tick(clock), 0.1);
}

TEST(Clock, StepsTowardsASteadyStateGrowWhileTheyAreEasy) {
  Case::Time settings = until(infinity, 0.1);
  settings.steady = 1e-8;
  Clock clock(settings);
  EXPECT_EQ(tick(clock, infinity, 1, 3), 0.1);
  const double grown = tick(clock, infinity, 1, 190);
  EXPECT_GT(grown, 0.1);
  EXPECT_LT(tick(clock), grown);
}

}  // namespace
}  // namespace sotto
