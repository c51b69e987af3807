// What the user is told when a run goes wrong, or is about to.

#include <gmock/gmock.h>

#include "sotto/error.hpp"
#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

/// Steps until a step fails, and returns the complaint. The state must survive it.
std::string step_to_failure(Simulation& simulation) {
  while (!simulation.finished()) {
    const Diagnostics row = simulation.diagnostics();
    std::map<std::string, Array> fields;
    for (const std::string& name : simulation.field_names()) fields[name] = simulation.field(name);
    try {
      simulation.step();
    } catch (const SolverError& error) {
      EXPECT_EQ(simulation.diagnostics().columns(), row.columns());
      for (const auto& [name, field] : fields) {
        EXPECT_EQ(largest_difference(simulation.field(name), field), 0) << name;
      }
      return error.what();
    }
  }
  return "the run finished";
}

TEST(Failure, ATransonicBoxStopsCleanlyAndSaysWhere) {
  Notes notes;
  Simulation simulation(load_case("random-box", {"physics.mach=0.5"}), notes.sink());
  const std::string message = step_to_failure(simulation);
  EXPECT_THAT(message, HasSubstr("step " + std::to_string(simulation.steps() + 1) + " "));
  EXPECT_THAT(message, ContainsRegex("the (density|temperature|pressure|velocity|electric field)"));
  EXPECT_THAT(message, ContainsRegex("cell \\([0-9], [0-9], [0-9]\\) at x = "));
  EXPECT_THAT(message, HasSubstr("Try a lower physics.mach"));
  EXPECT_GT(simulation.diagnostics().density_min, 0);
  EXPECT_GE(notes.containing("retrying"), 5);
  EXPECT_EQ(notes.containing("Mach number has passed 1"), 1);
}

TEST(Failure, ARetriedStepIsReportedAndTheRunStillLands) {
  Notes notes;
  Simulation simulation(stirred_box(2, {"time.dt=0.4", "time.end=0.8", "solver.max_iterations=15"}),
                        notes.sink());
  const StepReport report = simulation.step();
  ASSERT_GT(report.retries, 0);
  EXPECT_EQ(notes.containing("step 1 from t = 0 failed"), report.retries);
  EXPECT_DOUBLE_EQ(report.dt, std::ldexp(0.4, -report.retries));
  EXPECT_DOUBLE_EQ(simulation.time(), report.dt);

  Case direct = stirred_box(2);
  direct.time.dt = direct.time.end = report.dt;
  EXPECT_TRUE(same_fields(simulation, run_to_end(direct), 1e-11));
  simulation.advance_to();
  EXPECT_EQ(simulation.time(), 0.8);
}

TEST(Failure, AnUnreachableToleranceIsRefusedAndNotSpunOn) {
  Simulation simulation(stirred_box(
      3, {"solver.tolerance=1e-25", "solver.max_iterations=100000", "solver.max_retries=0"}));
  const std::string message = step_to_failure(simulation);
  EXPECT_EQ(simulation.steps(), 0);
  EXPECT_THAT(message, ContainsRegex("stalled after 1?[0-9]{1,2} iterations"));
  EXPECT_THAT(message, HasSubstr("larger solver.tolerance"));
}

TEST(Failure, TooFewIterationsAreNamedAsTheCause) {
  Simulation simulation(stirred_box(2, {"solver.max_iterations=2", "solver.max_retries=1"}));
  EXPECT_THAT(step_to_failure(simulation), HasSubstr("larger solver.max_iterations"));
}

TEST(Failure, AViscosityThatTurnsNegativeIsNamed) {
  Simulation simulation(
      stirred_box(1, {"physics.viscosity=2 - T", "forcing.heat_source=20", "initial.density=1"}));
  EXPECT_THAT(step_to_failure(simulation), HasSubstr("viscosity is not positive in cell"));
}

int notes_of_small_vortex(const std::string& part, Overrides changes) {
  changes.insert(changes.end(), {"grid.cells=[16, 16]", "time.dt=2e-3", "time.end=0.04"});
  Notes notes;
  run_to_end(flow_of("orszag-tang", changes), notes.sink());
  return notes.containing(part);
}

TEST(Warning, RingingIsReportedOnceAndItsRemediesWork) {
  const std::string low_mach = "physics.mach=1e-6";
  EXPECT_EQ(notes_of_small_vortex("rings", {low_mach}), 1);
  EXPECT_EQ(notes_of_small_vortex("rings", {low_mach, "initial.pressure=balanced"}), 0);
  EXPECT_EQ(notes_of_small_vortex("rings", {low_mach, "time.euler_steps=2"}), 0);
  EXPECT_EQ(notes_of_small_vortex("rings", {"physics.mach=0.5"}), 0);
}

TEST(Warning, SupersonicFlowIsReportedOnce) {
  EXPECT_EQ(notes_of_small_vortex("Mach number", {"physics.mach=0.5"}), 0);
  EXPECT_EQ(notes_of_small_vortex("Mach number", {"physics.mach=0.9", "initial.pressure=0"}), 1);
}

}  // namespace
}  // namespace sotto
