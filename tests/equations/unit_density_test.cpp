// A gas that nothing can compress or heat leaves out the equations of mass and energy.

#include "support/cases.hpp"
#include "support/checks.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

class UnitDensity : public testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Box, UnitDensity, testing::Range(1, 4), dimension_name);

TEST_P(UnitDensity, GivesWhatAllTheEquationsDo) {
  const Case box = stirred_box(GetParam(), {"physics.mach=0", "initial.density=1"});
  for (Case problem : {box, enclosed(box)}) {
    const Simulation short_way = run_to_end(problem);
    EXPECT_EQ(short_way.diagnostics().density_max, 1);
    problem.forcing.heat_source = 0;
    EXPECT_TRUE(same_fields(short_way, run_to_end(problem), 1e-10));
  }
}

}  // namespace
}  // namespace sotto
