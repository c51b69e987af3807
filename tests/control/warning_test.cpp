#include <gmock/gmock.h>

#include <cmath>

#include "support/probes.hpp"

namespace sotto {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::vector<std::string> warnings_of(const Case& problem) { return run_to_end(problem).warnings(); }

Case viscous_shear(const Overrides& changes) {
  return parse_case(
      "physics.reynolds = 100\ngrid.cells = [1, 32]\ninitial.velocity = ['sin(2*pi*y)', 0, "
      "0]\ntime.end = 10",
      changes);
}

TEST(Warnings, AFixedStepThatIsFarTooLong) {
  for (const std::string dt : {"10", "5", "3.4", "2.5"}) {
    EXPECT_THAT(warnings_of(viscous_shear({"time.dt=" + dt})),
                Contains(AllOf(HasSubstr("steps are too long"), HasSubstr("velocity"))))
        << dt;
  }
  EXPECT_THAT(warnings_of(viscous_shear({"time.dt=0.2"})), IsEmpty());
}

TEST(Warnings, TheEstimatedErrorOfAFixedStepIsNearTheTrueOne) {
  const Diagnostics end =
      run_to_end(viscous_shear({"time.dt=0.1", "time.end=4", "time.scheme=midpoint"}))
          .diagnostics();
  const double exact = std::exp(-0.04 * std::pow(64 * std::sin(M_PI / 32), 2));
  const double error = std::abs(std::sqrt(4 * end.kinetic_energy) / exact - 1);
  EXPECT_GT(end.time_error, error / 2);
  EXPECT_LT(end.time_error, 2 * error);
}

TEST(Warnings, APulseThatAFixedStepMisses) {
  EXPECT_THAT(
      warnings_of(viscous_shear({"time.dt=0.2", "forcing.heat_source=exp(-((t - 0.45)/0.01)^2)"})),
      Contains(HasSubstr("forcing.heat_source rises and falls")));
}

TEST(Warnings, AFieldAtTheScaleOfTheGrid) {
  const Simulation run = run_to_end(
      viscous_shear({"physics.reynolds=inf", "initial.magnetic_field=[0, 0, 'sin(16*pi*y)']",
                     "physics.alfven=100", "time.end=0.5"}));
  // That of a wave with four cells to its length.
  EXPECT_NEAR(run.diagnostics().roughness, 0.5, 1e-6);
  EXPECT_THAT(run.warnings(),
              ElementsAre(HasSubstr("does not resolve the magnetic field from t = 0 on")));
}

TEST(Warnings, NoneForASuddenStartThatDiffusionSoonSmooths) {
  EXPECT_THAT(warnings_of(viscous_shear({"initial.velocity=['y < 0.5 ? 1 : -1', 0, 0]"})),
              IsEmpty());
}

TEST(Warnings, NoneWhereEveryCellLiesAtAWall) {
  EXPECT_THAT(warnings_of(parse_case("grid.cells = [2, 8]\nboundary = { x_low = {}, x_high = {} "
                                     "}\nphysics.reynolds = 1\ntime.end = 0.1")),
              IsEmpty());
}

TEST(Warnings, NoneOfSoundOrDensityWhereThereIsNeither) {
  EXPECT_THAT(warnings_of(load_case("taylor-green", {"grid.cells=[16, 16, 16]", "time.end=1"})),
              IsEmpty());
}

}  // namespace
}  // namespace sotto
