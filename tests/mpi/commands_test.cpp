// What the commands print and refuse under a launcher.

#include <sched.h>

#include "mpi/launcher.hpp"

namespace sotto::test {
namespace {

using Commands = RanksTest;

TEST_F(Commands, RanksSpeakWithOneVoiceAndShareTheCores) {
  cpu_set_t cores{};
  ASSERT_EQ(sched_getaffinity(0, sizeof cores, &cores), 0);
  const Outcome outcome = expect_exit(0, {"run", "tiny.toml", "--end", "0.02", "--output", "out"},
                                      on_ranks(2, "unset OMP_NUM_THREADS"));
  const int threads = std::max(CPU_COUNT(&cores) / 2, 1);
  EXPECT_EQ(occurrences(outcome.err, fmt::format("2 ranks (1 x 2 x 1) of {} thread", threads)), 1)
      << outcome.err;
  EXPECT_EQ(occurrences(outcome.out, "Finished at"), 1);
}

TEST_F(Commands, CheckAndBenchTakeASplit) {
  const Outcome check =
      expect_exit(0, {"check", "tiny.toml", "--split", "2", "--threads", "3"}, on_ranks(2));
  EXPECT_EQ(occurrences(check.out, "2 ranks (2 x 1 x 1) of 3 threads"), 1) << check.out;
  const Outcome bench = expect_exit(
      0, {"bench", "tiny.toml", "--split", "2", "--steps", "1", "--json", "out.json"}, on_ranks(2));
  EXPECT_EQ(occurrences(bench.out, "2 ranks (2 x 1 x 1)"), 1) << bench.out;
  EXPECT_THAT(text_of("out.json"), testing::HasSubstr("halo: pack"));
}

TEST_F(Commands, OthersRunOnTheFirstRankAlone) {
  EXPECT_EQ(expect_exit(0, {"info"}, on_ranks(2)).out, expect_exit(0, {"info"}).out);
}

TEST_F(Commands, AnImpossibleSplitIsRefusedWithTheReason) {
  expect_one_error(sotto({"run", "tiny.toml", "--split", "2,2"}, on_ranks(3)), 2,
                   "does not make 3 blocks");
  expect_one_error(sotto({"run", "tiny.toml", "--split", "4"}, on_ranks(4)), 2,
                   "a block needs 2 cells");
  expect_one_error(sotto({"run", "tiny.toml", "--split", "2"}), 2, "does not make 1 block");
  for (const char* split : {"1,1,1,1", "-1", "1,", "two"}) {
    expect_one_error(sotto({"run", "tiny.toml", "--split", split}), 2, "--split: ");
  }
  EXPECT_EQ(names_in(".").count("results"), 0U);
}

TEST_F(Commands, BadUsageIsReportedOnce) {
  expect_one_error(sotto({"run", "tiny.toml", "--fast"}, on_ranks(2)), 2, "--fast");
}

TEST_F(Commands, TheRanksOfANodeMustFitItTogether) {
  expect_one_error(sotto({"check", "random-box", "--cells", "9000,9000,9000"}, on_ranks(2)), 2,
                   "for the 2 ranks on a node");
}

}  // namespace
}  // namespace sotto::test
