// Starts that need more than a rank's own block.

#include "mpi/launcher.hpp"

namespace sotto::test {
namespace {

using StartOnRanks = RanksTest;

TEST_F(StartOnRanks, AnInterpolatedSnapshotAndAnAppliedPotentialAreThoseOfOneRank) {
  put("box.toml", R"toml(
    physics = { mach = 0.2, reynolds = 50, magnetic_reynolds = 5 }
    grid = { cells = [7, 6], y_ratio = 3 }
    initial.vector_potential = [0, "-0.5*z", "y + 0.1*y^2*sin(2*pi*x)"]
    initial.random = { velocity = 0.1 }
    forcing.heat_source = 1
    boundary.y_low.magnetic = "pseudo-vacuum"
    boundary.y_high.magnetic = "pseudo-vacuum"
    time = { end = 0.02, dt = 0.01 }
  )toml");
  expect_exit(0, {"run", "box.toml", "--output", "first"});
  const Words finer = Words{"run", "box.toml", "--cells", "12,9", "--end", "0.04"} +
                      Words{"--set", "initial.file=first/fields_00001.h5"} +
                      Words{"--set", "time.start=file", "--set", "initial.random.velocity=0"};
  expect_exit(0, finer + Words{"--output", "alone"});
  expect_exit(4, finer + Words{"--output", "out", "--split", "2,2", "--wall-time", "1e-6s"},
              on_ranks(4));
  expect_exit(0, {"resume", "out", "--split", "1,2"}, on_ranks(2));
  expect_close("out/fields_00000.h5", "alone/fields_00000.h5");
  expect_close("out/fields_00001.h5", "alone/fields_00001.h5");
}

}  // namespace
}  // namespace sotto::test
