// Trouble on one rank ends them all, with one message.

#include <csignal>
#include <filesystem>

#include "mpi/launcher.hpp"

namespace sotto::test {
namespace {

class OneRank : public RanksTest {
 protected:
  const Words endless{"run", "tiny.toml", "--output", "out", "--end", "1e6"};
  const std::string leave_id = "echo $$ > rank-$rank";

  [[nodiscard]] pid_t id_of(int rank) const {
    return std::stoi(text_of(fmt::format("rank-{}", rank)));
  }
};

TEST_F(OneRank, GetsASignal) {
  Process launcher(root, endless, on_ranks(3, leave_id));
  wait_for_step(launcher, "out", 1);
  ASSERT_TRUE(launcher.running());
  kill(id_of(2), SIGTERM);
  const Outcome outcome = launcher.wait();
  EXPECT_EQ(outcome.status, 4);
  EXPECT_EQ(occurrences(outcome.err, "(SIGTERM)"), 1) << outcome.err;
  EXPECT_EQ(Hdf5File(root / "out/checkpoint.h5", Hdf5File::Mode::read).integer_attribute("step"),
            column("out", "step").back());
}

TEST_F(OneRank, RunsOutOfWallTime) {
  expect_exit(4, endless, on_ranks(2, R"([ $rank = 1 ] && set -- "$@" --wall-time 0.001s)"));
  EXPECT_EQ(summary_text("out", "/reason"), "wall time");
}

TEST_F(OneRank, FindsNoRoomForACheckpoint) {
  Process launcher(root, endless + Words{"--set", "output.checkpoint_every=0.02"},
                   on_ranks(2, leave_id));
  wait_for_step(launcher, "out", 1);
  ASSERT_TRUE(launcher.running());
  const rlim_t half = std::filesystem::file_size(root / "out/fields_00000.h5") / 2;
  const rlimit size{half, half};
  ASSERT_EQ(prlimit(id_of(0), RLIMIT_FSIZE, &size, nullptr), 0);
  expect_one_error(launcher.wait(), 1, "File too large");
  EXPECT_THAT(names_in("out"), testing::Not(testing::Contains(testing::EndsWith(".part"))));
  const double end = column("out", "time").back() + 0.01;
  expect_exit(0, {"resume", "out", "--end", std::to_string(end)});
}

TEST_F(OneRank, FindsTheFolderTaken) {
  expect_exit(0, {"run", "tiny.toml", "--output", "out", "--end", "0"});
  expect_one_error(sotto(endless, on_ranks(2)), 2, "already holds results");
}

TEST_F(OneRank, FailsWhileTheOthersWaitForItsMessages) {
  std::filesystem::create_directory(root / "elsewhere");
  expect_one_error(sotto(endless, on_ranks(3, "[ $rank != 0 ] && cd elsewhere")), 2, "tiny.toml");
}

TEST_F(OneRank, ReadsANaN) {
  std::vector<double> density(30, 1.0);
  density.back() = std::nan("");
  Hdf5File file(root / "start.h5", Hdf5File::Mode::create);
  file.write("density", Slab::all({1, 5, 6}), density);
  file.close();
  put("nan.toml", "grid.cells = [6, 5]\ninitial.file = 'start.h5'\ntime.end = 1");
  expect_one_error(sotto({"run", "nan.toml"}, on_ranks(3)), 2, "NaN at [z, y, x] = [0, 4, 5]");
}

TEST_F(OneRank, ComputesANaN) {
  // Only the last block is heated to where the viscosity has no value.
  put("hot.toml", R"toml(
    physics = { mach = 0.1, reynolds = 50, viscosity = "2 - T" }
    grid.cells = [18]
    forcing.heat_source = "100*exp(-400*(x - 0.85)^2)"
    time = { end = 1, dt = 0.01 }
    solver.max_retries = 0
  )toml");
  const Outcome alone = sotto({"run", "hot.toml", "--output", "alone"});
  const Outcome outcome = sotto({"run", "hot.toml", "--output", "out"}, on_ranks(3));
  expect_one_error(alone, 3, "the viscosity is not positive");
  expect_one_error(outcome, 3, "the viscosity is not positive");
  EXPECT_EQ(summary_text("out", "/status"), "failed");
  expect_close("out/fields_00001.h5", "alone/fields_00001.h5");
}

}  // namespace
}  // namespace sotto::test
