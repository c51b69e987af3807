#include "verify/check.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "verify/measures.hpp"
#include "verify/table.hpp"

namespace sotto::verify {
namespace {

using testing::ContainsRegex;

bool meets(double measured, const Expectation& expected) {
  return Check{"", measured, expected, ""}.passed();
}

void expect_interval(const Expectation& expected, double low, double high) {
  const double nudge = 1e-6 * (high - low);
  EXPECT_FALSE(meets(low - nudge, expected)) << expected.text;
  EXPECT_TRUE(meets(low + nudge, expected)) << expected.text;
  EXPECT_TRUE(meets(high - nudge, expected)) << expected.text;
  EXPECT_FALSE(meets(high + nudge, expected)) << expected.text;
}

TEST(Expectation, APrintedNumberStandsForHalfAUnitOfItsLastDigit) {
  expect_interval(rounds_to("2.4"), 2.35, 2.45);
  expect_interval(rounds_to("4.190e-2"), 4.1895e-2, 4.1905e-2);
  expect_interval(rounds_to("-5.099e-4"), -5.0995e-4, -5.0985e-4);
  expect_interval(rounds_to("12"), 11.5, 12.5);
}

TEST(Expectation, HasTheBoundsThatItStates) {
  expect_interval(between(0.3, 0.39), 0.3, 0.39);
  expect_interval(within_percent(2, -50), -51, -49);
  expect_interval(order(2), 1.8, 2.2);
  EXPECT_TRUE(meets(1e-12, round_off()));
  EXPECT_FALSE(meets(2e-12, round_off()));
  EXPECT_FALSE(meets(1e-12, beyond_round_off()));
  EXPECT_FALSE(meets(1e-300, exactly(0)));
}

TEST(Expectation, IsNeverMetByNaN) {
  for (const Expectation& expected : {at_most(1), at_least(1), exactly(0), order(2)}) {
    EXPECT_FALSE(meets(NAN, expected)) << expected.text;
  }
  const auto itself = [](double value) { return value; };
  EXPECT_TRUE(std::isnan(largest(std::vector<double>{1, NAN, 2}, itself)));
  EXPECT_EQ(largest(std::vector<double>{1, -3, 2}, itself), 3);
}

TEST(Table, MarksAMissAndRepeatsItAtTheEnd) {
  const Findings findings{
      "study", "title", {{"first", 0.5, at_most(1), "here"}, {"second", 2, at_most(1), "there"}}};
  EXPECT_THAT(format_findings(findings), ContainsRegex("first +0.500 +<= 1 +here +pass\n"));
  EXPECT_THAT(format_findings(findings), ContainsRegex("second +2.00 +<= 1 +there +MISS\n"));
  EXPECT_EQ(format_verdict({findings}), "Missed in study: second\n1 of 2 checks passed.\n");
  EXPECT_FALSE(all_passed({findings}));
}

}  // namespace
}  // namespace sotto::verify
