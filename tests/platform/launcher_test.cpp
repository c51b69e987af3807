#include <gmock/gmock.h>

#include "cli/harness.hpp"

namespace sotto::test {
namespace {

#ifdef SOTTO_MPI
constexpr const char* mpi_row = "\nMPI +[^\n]*MPI[^\n]*[0-9]\\.[0-9]";
constexpr const char* cause = "not by the launcher of this build's MPI";
#else
constexpr const char* mpi_row = "\nMPI +not built in; `make MPI=1`";
constexpr const char* cause = "built without MPI; build it with `make MPI=1`";
#endif

/// The variables of a launcher, and nothing behind them that MPI could join.
Conditions launched_as(int rank, int size) {
  Conditions conditions;
  conditions.launcher = {"/usr/bin/env",
                         "PMI_RANK=" + std::to_string(rank),
                         "PMI_SIZE=" + std::to_string(size),
                         "OMPI_MCA_ess_singleton_isolated=1",
                         "OMPI_MCA_pml=ob1",
                         "OMPI_MCA_btl=self"};
  return conditions;
}

using Launcher = CommandTest;

TEST_F(Launcher, InfoSaysWhetherThereIsMpi) {
  EXPECT_THAT(expect_exit(0, {"info"}).out, testing::ContainsRegex(mpi_row));
}

TEST_F(Launcher, ProcessesThatCannotJoinAreRefusedByTheFirst) {
  const Words run{"run", "tiny.toml", "--output", "out"};
  const Outcome first = expect_exit(2, run, launched_as(0, 2));
  EXPECT_THAT(first.err, testing::MatchesRegex("sotto: error: 2 processes [^\n]*\n"));
  EXPECT_THAT(first.err, testing::HasSubstr(cause));
  EXPECT_EQ(expect_exit(0, run, launched_as(1, 2)).err, "");
  EXPECT_FALSE(std::filesystem::exists(root / "out"));

  expect_exit(0, run, launched_as(0, 1));
  EXPECT_EQ(summary_number("out", "/steps"), 20);
}

}  // namespace
}  // namespace sotto::test
