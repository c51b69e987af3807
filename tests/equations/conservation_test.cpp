// Ideal flow in a periodic box, for a thousand steps at the default tolerance.

#include <fmt/format.h>

#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

void expect_conservation(const Case& problem) {
  const std::vector<Diagnostics> history = history_of(problem);
  ASSERT_EQ(history.back().step, 1000);
  ASSERT_GT(drift(history, &Diagnostics::magnetic_energy), 1e-3);

  const double energy = drift(history, &Diagnostics::dynamic_energy) /
                        (history[0].kinetic_energy + history[0].magnetic_energy);
  const double mass = drift(history, &Diagnostics::mass);
  const double divergence = largest(history, &Diagnostics::max_div_B);
  double flux = 0;
  double momentum = 0;
  for (int axis = 0; axis < 3; ++axis) {
    keep_largest(flux, drift(history, [&](const Diagnostics& row) { return row.flux[axis]; }));
    keep_largest(momentum,
                 drift(history, [&](const Diagnostics& row) { return row.momentum[axis]; }));
  }
  fmt::print("energy {:.1e}, mass {:.1e}, mean field {:.1e}, momentum {:.1e}, div B {:.1e}\n",
             energy, mass, flux, momentum, divergence);
  EXPECT_LT(energy, 1e-13);
  EXPECT_LT(mass, 1e-13);
  EXPECT_LT(flux, 1e-13);
  EXPECT_LT(divergence, 1e-11);
  if (!problem.grid[0].map) {
    EXPECT_LT(momentum, 1e-13);
  }
}

class IdealRandomBox : public testing::TestWithParam<double> {
 protected:
  const Case problem_ = flow_of("random-box", {fmt::format("physics.mach={}", GetParam())});
};
INSTANTIATE_TEST_SUITE_P(Mach, IdealRandomBox, testing::Values(0, 1e-6, 1e-3, 0.2));

TEST_P(IdealRandomBox, ConservesOnAUniformGrid) { expect_conservation(problem_); }

TEST_P(IdealRandomBox, ConservesOnAStretchedGrid) {
  Case problem = stretched(problem_);
  // The flow is chaotic. At Ma = 0.2, rounding decides whether one of its thin cells runs empty.
  problem.physics.mach = std::min(problem.physics.mach, 0.1);
  expect_conservation(problem);
}

Case ideal_vortex() {
  return flow_of("advected-vortex", {"physics.mach=0.5", "grid.cells=[40, 40]", "time.end=2.5"});
}

TEST(IdealVortex, ConservesOnAUniformGrid) { expect_conservation(ideal_vortex()); }
TEST(IdealVortex, ConservesOnAStretchedGrid) { expect_conservation(stretched(ideal_vortex())); }

}  // namespace
}  // namespace sotto
