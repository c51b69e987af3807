// Runs that start from a file, or at another time than zero.

#include <cmath>
#include <map>

#include "cli/harness.hpp"
#include "io/hdf5.hpp"

namespace sotto::test {
namespace {

using testing::AllOf;
using testing::DoubleNear;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::Pointwise;
using Values = std::vector<double>;

class Start : public CommandTest {
 protected:
  Outcome run(int status, const std::string& file, const std::string& folder,
              const Words& settings) const {
    Words words{"run", file, "--output", folder, "--overwrite"};
    for (const std::string& setting : settings) words = words + Words{"--set", setting};
    return expect_exit(status, words);
  }

  /// Starts a line of four cells from a file with these datasets.
  Outcome run_line(int status, const std::map<std::string, Values>& datasets,
                   const Words& settings = {}) const {
    Hdf5File file(root / "own.h5", Hdf5File::Mode::create);
    for (const auto& [name, values] : datasets) file.write(name, values);
    file.close();
    put("line.toml", "grid.cells = [4]\ninitial.file = 'own.h5'\ntime.end = 0");
    return run(status, "line.toml", "out", settings);
  }

  [[nodiscard]] Values field(const std::string& name,
                             const std::string& snapshot = "out/fields_00000.h5") const {
    return Hdf5File(root / snapshot, Hdf5File::Mode::read).read(name);
  }
};

TEST_F(Start, AHeatedSnapshotComesBackAtItsTemperature) {
  put("box.toml", "grid.cells = [8, 8]\nforcing.heat_source = 1\ntime = { end = 1, dt = 0.1 }");
  for (const std::string mach : {"physics.mach=0", "physics.mach=0.01"}) {
    run(0, "box.toml", "first", {mach});
    const Words again{mach, "initial.file=first/fields_00001.h5"};
    run(0, "box.toml", "out", again);
    EXPECT_THAT(field("temperature"), Each(DoubleNear(2, 1e-13)));
    EXPECT_THAT(field("temperature", "out/fields_00001.h5"), Each(DoubleNear(3, 1e-12)));
    put("cold.toml", "grid.cells = [5, 12]\ntime = { end = 1, dt = 0.1 }");
    run(0, "cold.toml", "out", again);
    EXPECT_THAT(field("temperature", "out/fields_00001.h5"), Each(DoubleNear(2, 1e-13)));
  }
}

TEST_F(Start, ASnapshotOfEitherOrderStartsARunOfTheOther) {
  const Words vortex{"grid.cells=24x20", "time.end=0.01", "grid.x_map=s - 0.05*sin(2*pi*s)",
                     "physics.evolve_potential=false"};
  for (const auto& [from, to] : {std::pair{"2", "4"}, {"4", "2"}, {"4", "4"}}) {
    run(0, "orszag-tang", "first", vortex + Words{std::string("grid.order=") + from});
    const Outcome outcome =
        run(0, "orszag-tang", "out",
            vortex + Words{std::string("grid.order=") + to, "initial.file=first/fields_00001.h5"});
    const bool same = std::string(from) == to;
    EXPECT_EQ(outcome.err.find("made divergence-free") == std::string::npos, same);
    EXPECT_THAT(field("B_y"),
                Pointwise(DoubleNear(same ? 0 : 0.01), field("B_y", "first/fields_00001.h5")));
    EXPECT_LT(summary_number("out", "/drifts/max_div_B"), 1e-12);
  }
  const Outcome checked = expect_exit(0, {"check", "rayleigh-benard", "--set", "grid.order=4"});
  EXPECT_THAT(checked.out,
              AllOf(HasSubstr("along x: 4"), HasSubstr("along y: 2, since it has walls")));
}

TEST_F(Start, ASnapshotAtItsOwnTimeContinuesTheRun) {
  const Words driven{"forcing.heat_source=t*(2 + sin(2*pi*x))", "forcing.body_force=['t', 0, 0]",
                     "output.every=0.1"};
  run(0, "tiny.toml", "whole", driven);
  run(0, "tiny.toml", "out",
      driven + Words{"initial.file=whole/fields_00001.h5", "time.start=file"});
  EXPECT_THAT(snapshot_times("out"), ElementsAre(DoubleNear(0.1, 1e-15), 0.2));
  for (const char* name : {"temperature", "u_x", "B_y"}) {
    EXPECT_THAT(field(name, "out/fields_00001.h5"),
                Pointwise(DoubleNear(1e-10), field(name, "whole/fields_00002.h5")));
  }
}

TEST_F(Start, ASnapshotOfAGasWithAnOutletKeepsItsPressure) {
  put("pipe.toml", R"toml(
    physics.mach = 0.2
    grid.cells = [8]
    initial.velocity = [1, 0, 0]
    boundary = { x_low.velocity = [1, 0, 0], x_high.velocity = "outflow" }
    forcing.drag = 2
    time = { end = 0.02, dt = 0.01 }
  )toml");
  run(0, "pipe.toml", "first", {});
  EXPECT_THAT(run(0, "pipe.toml", "out", {"initial.file=first/fields_00001.h5"}).err,
              Not(HasSubstr("gas law")));
  EXPECT_THAT(field("pressure", "out/fields_00000.h5"),
              Pointwise(DoubleNear(1e-13), field("pressure", "first/fields_00001.h5")));
}

TEST_F(Start, ASnapshotOnAnotherGridKeepsItsMassAndStaysSolenoidal) {
  put("box.toml", R"toml(
    physics = { mach = 0.2, reynolds = 50, magnetic_reynolds = 50 }
    grid.cells = [8, 6]
    initial.density = "1 + 0.3*y*sin(2*pi*x)"
    initial.magnetic_field = [0.2, 1, 0]
    initial.random = { velocity = 0.1, magnetic_field = 0.3 }
    time = { end = 0.02, dt = 0.01 }
    [boundary.y_low]
    [boundary.y_high]
  )toml");
  run(0, "box.toml", "first", {});
  put("other.toml", R"toml(
    physics = { mach = 0.2, reynolds = 50, magnetic_reynolds = 50 }
    initial.file = "first/fields_00001.h5"
    time.end = 0
    [boundary.y_low]
    [boundary.y_high]
  )toml");
  for (const Words& grid : {Words{"grid.cells=21x16"},
                            {"grid.cells=5x3"},
                            {"grid.cells=8x6x4"},
                            {"grid.cells=8x6", "grid.y_ratio=20"}}) {
    EXPECT_THAT(run(0, "other.toml", "out", grid).err,
                AllOf(HasSubstr("interpolated"), Not(HasSubstr("warning")),
                      Not(HasSubstr("made divergence-free"))));
    EXPECT_LT(column("out", "max_div_B")[0], 1e-13);
    for (const char* kept : {"mass", "flux_x", "flux_y", "mean_pressure"}) {
      EXPECT_NEAR(column("out", kept)[0], column("first", kept).back(), 1e-13) << kept;
    }
  }
  EXPECT_THAT(run(2, "other.toml", "out", {"grid.cells=8x6", "grid.x=[0, 2]"}).err,
              HasSubstr("the case's box"));
}

TEST_F(Start, ATemperatureInTheFileSetsTheDensityOrThePressure) {
  run_line(0, {{"T", {1, 2, 4, 2}}});
  EXPECT_THAT(field("density"), ElementsAre(1, 0.5, 0.25, 0.5));

  const std::map<std::string, Values> both{{"rho", {1, 1, 2, 2}}, {"temperature", {2, 3, 1, 2}}};
  run_line(0, both, {"physics.mach=0.5"});
  EXPECT_THAT(field("temperature"), Pointwise(DoubleNear(1e-14), both.at("temperature")));
  EXPECT_THAT(run_line(2, both).err, HasSubstr("must be uniform at physics.mach = 0"));
  run_line(0, both, {"physics.mach=0.5", "initial.pressure=0"});
  EXPECT_THAT(summary_text("out", "/warnings/0"), HasSubstr("gas law"));
}

TEST_F(Start, WhatIsNotUsedIsNamed) {
  const Outcome outcome = run_line(0, {{"v", {1, 2, 3, 4}}, {"salinity", {1, 1, 1, 1}}});
  EXPECT_THAT(outcome.err, HasSubstr("'v' is read as u_y"));
  EXPECT_THAT(outcome.out, HasSubstr("Warnings (1)"));
  EXPECT_THAT(summary_text("out", "/warnings/0"), HasSubstr("not used: 'salinity'."));
}

TEST_F(Start, AFilesVelocityIsProjectedUnlessTheCaseSaysNo) {
  const Values given{1, 2, 1, 0, 1};
  EXPECT_THAT(run_line(0, {{"u_x", given}}).err, HasSubstr("made divergence-free"));
  EXPECT_THAT(field("u_x"), Each(DoubleNear(1, 1e-14)));
  run_line(0, {{"u_x", given}}, {"initial.project_velocity=false"});
  EXPECT_EQ(field("u_x"), given);
}

TEST_F(Start, AFilesFieldThatIsNotTheAppliedOneGetsAWarning) {
  const Words walls{"physics.magnetic_reynolds=1", "physics.reynolds=1",
                    "boundary.x_low.magnetic=pseudo-vacuum",
                    "boundary.x_high.magnetic=pseudo-vacuum"};
  run_line(0, {{"B_y", {1, 1, 1, 1}}}, walls);
  EXPECT_THAT(summary_text("out", "/warnings/0"), HasSubstr("will leak out"));
  EXPECT_THAT(
      run_line(0, {{"B_y", {1, 1, 1, 1}}}, walls + Words{"initial.magnetic_field=[0,1,0]"}).err,
      Not(HasSubstr("warning")));
}

TEST_F(Start, TheRoundingOfAFileLeavesNoNetFluxThroughWalls) {
  run_line(0, {{"B_x", {1, 1, 1, 1, 1 + 1e-7}}},
           {"physics.reynolds=1", "boundary.x_low.velocity=no-slip",
            "boundary.x_high.velocity=no-slip"});
  EXPECT_LT(column("out", "max_div_B")[0], 1e-14);
}

TEST_F(Start, AnyTimeMayBeTheFirst) {
  for (const char* step : {"time.dt=0.01", "time.cfl=0.3"}) {
    const Outcome outcome =
        run(0, "tiny.toml", "out", {step, "time.start=-0.25", "time.end=0.1", "output.every=0.1"});
    EXPECT_THAT(snapshot_times("out"),
                Pointwise(DoubleNear(1e-14), Values{-0.25, -0.2, -0.1, 0, 0.1}));
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("100%"), Not(HasSubstr("\n-"))));
  }
  EXPECT_THAT(expect_exit(0, {"check", "tiny.toml", "--set", "time.start=0.15"}).out,
              HasSubstr("about 5 of which"));
  EXPECT_THAT(run(2, "tiny.toml", "out", {"time.start=1"}).err, HasSubstr("time.end"));
  EXPECT_THAT(run(2, "tiny.toml", "out", {"time.start=file"}).err, HasSubstr("initial.file"));
  EXPECT_THAT(run_line(2, {{"p", {0, 0, 0, 0}}}, {"time.start=file"}).err,
              HasSubstr("named 'time'"));
}

}  // namespace
}  // namespace sotto::test
