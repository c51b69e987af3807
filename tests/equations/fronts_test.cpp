// Fronts and layers: what is kept, what is reported, and what is said.

#include <gmock/gmock.h>

#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

double with_potential(const Diagnostics& row) { return row.column("energy_with_potential"); }

TEST(PotentialEnergy, MakesTheTotalExactInAnyLayer) {
  for (const char* mach : {"physics.mach=0", "physics.mach=0.02", "physics.mach=0.3"}) {
    for (const char* dissipation : {"physics.dissipation=none", "physics.dissipation=adaptive"}) {
      SCOPED_TRACE(std::string(mach) + " " + dissipation);
      const auto history = history_of(enclosed(
          stirred_box(2, {mach, dissipation, "physics.face_means=auto", "physics.prandtl=inf",
                          "initial.density=x + y < 0.8 ? 1 : 6", "initial.random.velocity=0.3",
                          "forcing.gravity=['-cos(x + y)', '-cos(x + y) - abs(y - 0.1)', 0]"})));
      EXPECT_LT(drift(history, with_potential), 2e-13);
      EXPECT_GT(drift(history, &Diagnostics::dynamic_energy), 1e-3);
    }
  }
}

TEST(PotentialEnergy, IsCountedFromTheBottomAndOnlyIfGravityHasAPotential) {
  const auto start = [](const std::string& gravity) {
    const Overrides changes{"forcing.gravity=" + gravity, "initial.density=3"};
    return Simulation(load_case("rayleigh-taylor", changes)).diagnostics();
  };
  EXPECT_NEAR(start("[0, -0.5, 0]").column("potential_energy"), 3 * 0.5 * 2, 1e-11);
  for (const char* gravity : {"[1e-7, -1, 0]", "[0, 'sin(2*pi*x)', 0]", "[0, '-1 - t', 0]"})
    EXPECT_ANY_THROW(static_cast<void>(with_potential(start(gravity)))) << gravity;
}

TEST(DeepLayer, KeepsItsBudgetsWhenHeated) {
  const auto history =
      history_of(load_case("magnetoconvection", {"grid.cells=[12, 10]", "time.end=0.5",
                                                 "time.dt=0.01", "forcing.heat_source=5*y"}));
  const auto unexplained = [](const Diagnostics& row) {
    return row.dynamic_energy - row.column("energy_supplied");
  };
  EXPECT_LT(drift(history, unexplained), 1e-13 * history[0].dynamic_energy);
  EXPECT_GT(history.back().column("heat_supplied"), 0.5);
}

TEST(NumericalHeating, IsAllThatAnIdealFlowLoses) {
  const auto history = history_of(
      stirred_box(3, {"physics.mach=0", "physics.reynolds=inf", "physics.magnetic_reynolds=inf",
                      "physics.face_means=auto", "physics.dissipation=adaptive"}));
  double taken = 0;
  for (const Diagnostics& row : history) taken += row.dt * row.column("numerical_heating");
  const auto motion = [](const Diagnostics& row) {
    return row.kinetic_energy + row.magnetic_energy;
  };
  EXPECT_NEAR(taken, motion(history.front()) - motion(history.back()), 1e-13);
  EXPECT_GT(taken, 0.1 * motion(history.front()));
  EXPECT_EQ(history.back().viscous_heating + history.back().joule_heating, 0);
}

TEST(AdaptiveDissipation, LeavesAResolvedFlowAsItIs) {
  const Overrides resolved{"time.end=0.02", "physics.mach=0.1", "physics.face_means=isentropic"};
  Case problem = load_case("orszag-tang", resolved);
  const Simulation plain = run_to_end(problem);
  problem.physics.dissipation = Case::Dissipation::adaptive;
  EXPECT_TRUE(same_fields(run_to_end(problem), plain, 1e-11));
}

TEST(AdaptiveDissipation, LeavesAMagnetisedLayerAtRest) {
  const Case problem =
      load_case("deep-atmosphere", {"constants.amplitude=0", "physics.dissipation=adaptive",
                                    "initial.magnetic_field=[0, 1e-3, 0]", "grid.cells=[4, 40]",
                                    "initial.temperature=1 + 0.3*sin(y)", "time.end=3"});
  const auto history = history_of(problem);
  EXPECT_LT(largest(history, &Diagnostics::max_mach), 1e-12);
  EXPECT_LT(drift(history, &Diagnostics::entropy), 1e-14);
}

TEST(Fronts, AreNotSeenWhereConductionOrSoundMovesTheEntropy) {
  const Overrides conducting{
      "physics.reynolds=20", "grid.cells=[1, 24]",        "time.end=1",
      "time.cfl=0.5",        "initial.stream_function=0", "time.euler_steps=0"};
  const Case sound = parse_case(R"toml(
    physics = { mach = 1, face_means = "isentropic" }
    grid.cells = [64]
    initial = { entropy = 0, pressure = "0.02*sin(2*pi*x)" }
    time.end = 2
  )toml");
  for (const Case& problem : {load_case("neutral-layer", conducting), sound}) {
    EXPECT_THAT(run_to_end(problem).warnings(),
                testing::Each(testing::Not(testing::HasSubstr("overshoots"))));
  }
}

TEST(Fronts, ThatRingWithoutDissipationNameItAndWithItAreQuiet) {
  const auto names_key = testing::Contains(testing::HasSubstr("physics.dissipation"));
  const Overrides weak_shock{"initial.density=1", "initial.pressure=x < 0.5 ? 0 : -0.3",
                             "grid.cells=100"};
  for (const Case& smoothed :
       {load_case("shock-tube", weak_shock), load_case("rayleigh-taylor", {"grid.cells=[16, 64]"}),
        load_case("dense-blob", {"grid.cells=[24, 24]", "time.end=0.3"})}) {
    SCOPED_TRACE(smoothed.title);
    EXPECT_THAT(run_to_end(smoothed).warnings(), testing::IsEmpty());
    Case plain = smoothed;
    plain.physics.dissipation = Case::Dissipation::none;
    EXPECT_THAT(run_to_end(plain).warnings(), names_key);
  }
}

}  // namespace
}  // namespace sotto
