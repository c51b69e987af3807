#include <unistd.h>

#include "case/shipped.hpp"
#include "case/support.hpp"
#include "case/text.hpp"

namespace sotto {
namespace {

namespace fs = std::filesystem;

const std::string minimal = "[grid]\ncells = [8, 8]\n[time]\nend = 1\n";

std::string joined(const VectorFormula& v) { return v[0].text + " " + v[1].text + " " + v[2].text; }

TEST(Reader, PutsEachKeyInItsMember) {
  const Case c = parse_case(source_file("tests/case/every-key.toml"));
  const auto& [x, y, z] = c.grid;
  const auto& [low, high] = c.boundary[1].value();
  const Case::Random random = c.initial.random.value();
  const std::vector<std::pair<std::optional<double>, double>> numbers{
      {c.constants.at("width"), 3},
      {c.physics.mach, 0.25},
      {c.physics.gamma, 1.4},
      {c.physics.reynolds, 100},
      {c.physics.magnetic_reynolds, 4},
      {c.physics.prandtl, 0.71},
      {c.physics.alfven, 8},
      {c.physics.womersley, 3},
      {x.cells, 4},
      {y.cells, 5},
      {z.cells, 6},
      {x.low, -1},
      {x.high, 3},
      {y.low, 2},
      {z.high, 8},
      {y.first_cell, 0.1},
      {z.ratio, 7},
      {random.seed, 11},
      {random.velocity, 12},
      {random.magnetic_field, 13},
      {c.time.start, 1.5},
      {c.time.accuracy, 0.003},
      {c.time.end, 14},
      {c.time.dt, 0.015},
      {c.time.dt_max, 16},
      {c.time.euler_steps, 17},
      {c.time.pressure_shift, 0.018},
      {c.time.steady, 1e-9},
      {c.solver.tolerance, 1e-7},
      {c.solver.max_iterations, 19},
      {c.solver.max_retries, 20},
      {c.solver.mixing_depth, 21},
      {c.output.every, 22},
      {c.output.checkpoint_every, 23},
      {c.output.checkpoint_seconds, 24}};
  for (const auto& [read, written] : numbers) EXPECT_EQ(read, written);

  const std::vector<std::pair<std::string, std::string>> texts{
      {c.title, "Every key"},
      {c.physics.viscosity.text, "T^0.7"},
      {c.physics.conductivity.text, "T^0.8"},
      {x.map.value().text, "s^2"},
      {joined(c.initial.velocity), "1 2 z"},
      {c.initial.stream_function.text, "x*y"},
      {joined(c.initial.magnetic_field), "3 4 5"},
      {joined(c.initial.vector_potential), "6 7 8"},
      {c.initial.pressure.value().text, "9"},
      {c.initial.temperature.value().text, "10"},
      {c.initial.file.value(), "/data/state.h5"},
      {joined(low.velocity.value()), "t 0 25"},
      {low.temperature.value().text, "26"},
      {joined(low.applied_field.value()), "27 28 29"},
      {high.heat_flux.value().text, "30"},
      {joined(c.forcing.gravity.value()), "31 32 33"},
      {joined(c.forcing.body_force.value()), "34 35 36"},
      {c.forcing.heat_source.value().text, "37"},
      {c.forcing.drag.value().text, "38*x^2"}};
  for (const auto& [read, written] : texts) EXPECT_EQ(read, written);

  EXPECT_EQ(c.constants.size(), 3U);
  EXPECT_EQ(c.physics.lorentz_force, Case::LorentzForce::vector_potential);
  EXPECT_EQ(c.time.scheme, Case::Scheme::implicit_euler);
  EXPECT_EQ(c.solver.krylov, Case::Krylov::bicgstab);
  EXPECT_EQ(c.solver.kernels, Case::Kernels::fused);
  EXPECT_EQ(low.magnetic, Case::Wall::Magnetic::pseudo_vacuum);
  EXPECT_TRUE(c.physics.evolve_potential);
  EXPECT_FALSE(c.initial.project_velocity || high.velocity || c.boundary[0] || c.time.cfl);
  EXPECT_FALSE(c.output.velocity || c.output.magnetic_field || c.output.vorticity ||
               c.output.current_density);
}

TEST(Reader, SteadyRunsHaveTheirOwnDefaults) {
  EXPECT_EQ(parse_case(minimal).time.cfl, 0.5);
  const std::string steady = "grid.cells = [8]\ntime.steady = 1e-8";
  const Case::Time time = parse_case(steady).time;
  EXPECT_EQ(time.cfl, 1);
  EXPECT_EQ(time.end, infinity);
  EXPECT_EQ(time.scheme, Case::Scheme::implicit_euler);
  EXPECT_EQ(parse_case(steady, {"time.scheme=midpoint"}).time.scheme, Case::Scheme::midpoint);
}

TEST(Reader, StartsAtAnyTimeOrThatOfTheFile) {
  EXPECT_EQ(parse_case(minimal).time.start, 0);
  EXPECT_EQ(parse_case(minimal + "start = 1").time.start, 1);
  const Case::Time early = parse_case(minimal, {"time.start=-2*2", "time.end=-3"}).time;
  EXPECT_EQ(early.start, -4);
  EXPECT_EQ(early.end, -3);
  EXPECT_FALSE(
      parse_case(minimal + "start = 'File'", {"initial.file=a.h5", "time.end=-3"}).time.start);
}

TEST(Reader, DampsRingingUnlessTheCaseChoosesItsScheme) {
  const auto damps = [](const std::string& line, const Overrides& overrides = {}) {
    return parse_case(minimal + line, overrides).time.damp_ringing;
  };
  EXPECT_TRUE(damps(""));
  EXPECT_FALSE(damps("damp_ringing = false"));
  const std::string saved = to_toml(parse_case(minimal));
  EXPECT_TRUE(parse_case(saved).time.damp_ringing);
  for (const std::string choice : {"scheme = 'midpoint'", "euler_steps = 0", "euler_steps = 2"}) {
    SCOPED_TRACE(choice);
    const std::string change = "time." + choice;
    EXPECT_FALSE(damps(choice));
    EXPECT_FALSE(damps("", {change}));
    EXPECT_FALSE(parse_case(saved, {change}).time.damp_ringing);
    EXPECT_TRUE(damps(choice + "\ndamp_ringing = true"));
    EXPECT_TRUE(damps(choice, {"time.damp_ringing=true"}));
    EXPECT_TRUE(damps("", {"time.damp_ringing=true", change}));
  }
}

TEST(Reader, TakesADragOfPlaceAndTime) {
  EXPECT_FALSE(parse_case(minimal).forcing.drag);
  for (const std::string drag : {"0", "x*y*z*t"}) {
    EXPECT_EQ(parse_case(minimal, {"forcing.drag=" + drag}).forcing.drag.value().text, drag);
  }
}

TEST(Reader, TakesOtherSpellings) {
  EXPECT_EQ(
      to_toml(parse_case("[Physics]\nREYNOLDS = Inf  # none\nmach\u00A0= .5\n"
                         "Evolve-Potential = True\n[GRID]\ncells = 80x40\nx = [\u22121., 2**2]\n"
                         "[initial]\npressure = 'Balanced'\nrandom = { velocity = 1/4 }\n"
                         "[time]\nend = 1d-3\nscheme = Implicit_Euler")),
      to_toml(parse_case("[physics]\nmach = 0.5\nevolve_potential = true\n[grid]\n"
                         "cells = [80, 40]\nx = [-1.0, 4.0]\n[initial.random]\nvelocity = 0.25\n"
                         "[time]\nend = 0.001\nscheme = 'implicit-euler'\n")));
}

TEST(Reader, TakesOtherEncodings) {
  const std::string latin1 = "title = \"Alfv\xE9n\" # \xB5\n" + minimal;
  const std::string utf8 = "title = \"Alfv\u00E9n\"\n" + minimal;
  const auto widened = [&](const std::string& before, const std::string& after) {
    std::string wide;
    for (const char c : latin1) wide.append(before).append(1, c).append(after);
    return wide;
  };
  const std::string zero(1, '\0');
  for (const std::string& bytes :
       {latin1, "\uFEFF" + utf8, replaced(utf8, "\n", "\r\n"), replaced(utf8, "\n", "\r"),
        utf8.substr(0, utf8.size() - 1), "\xFF\xFE" + widened("", zero),
        "\xFE\xFF" + widened(zero, ""), widened("", zero), widened(zero, ""),
        widened("", std::string(3, '\0')), widened(std::string(3, '\0'), "")}) {
    EXPECT_EQ(to_toml(parse_case(bytes)), to_toml(parse_case(utf8)));
  }
  EXPECT_EQ(parse_case(utf8).title, "Alfv\u00E9n");
  EXPECT_TRUE(refused([&] { parse_case(widened("", zero) + "x"); }, "not text"));

  const std::string cyrillic = "\xE2\xE8\xF5\xF0\xFC";  // in Windows-1251
  EXPECT_EQ(parse_case(utf8 + "# " + cyrillic).title, "Alfv\u00E9n");
  for (const std::string& title : {cyrillic, std::string("\u00E9 \xE9")}) {
    EXPECT_TRUE(refused([&] { parse_case("\ntitle = '" + title + "'"); }, "line 2 is neither"));
  }
}

TEST(Reader, NamesTheLineTheKeyAndTheCause) {
  // Each follows the four lines of the minimal case.
  const std::vector<std::pair<std::string, std::string>> table{
      {"[physics]\nreynold = 1", "case:6: physics.reynold: unknown key; did you mean 'reynolds'?"},
      {"[phisics]", "case:5: phisics: unknown section; did you mean 'physics'?"},
      {"mach = 1", "case:5: time.mach: unknown key; did you mean 'physics.mach'?"},
      {"[boundary.y_lo]", "did you mean 'y_low'?"},
      {"scheme = 'midpont'",
       "case:5: time.scheme: unknown choice 'midpont'; did you mean 'midpoint'?"},
      {"[initial]\npressure = 'balansed'", "did you mean 'balanced'?"},
      {"[initial]\n\ndensity = 'alfen'", "case:7: initial.density: in 'alfen': unknown name"},
      {"[initial]\ndensity = '1 + t'", "unknown name 't'"},
      {"[physics]\nviscosity = 'x'", "unknown name 'x'"},
      {"dt = -1", "case:5: time.dt: must be positive and finite, not -1"},
      {"dt = nan", "case:5: time.dt: in 'nan'"},
      {"dt = 0,5", "case:5: time.dt: in '0,5': this looks like a decimal comma"},
      {"[initial]\nvelocity = [0,5, 0, 0]", "decimal comma"},
      {"dt = \u201C1\u201D", "case:5: in 'dt = \u201C1\u201D': replace the curly quotes"},
      {"dt = '1", "case:5: in 'dt = '1'"},
      {"dt = [1]", "takes one value"},
      {"dt = 2020-01-01", "a date"},
      {"End = 2", "case:5: time.end: is given twice, also at case:4"},
      {"end = 2", "case:5: in 'end = 2'"},
      {"dt = 1\ncfl = 1", "case:6: time.cfl: cannot be given together with time.dt (see case:5)"},
      {"start = 2", "case:4: time.end: must be at least time.start, 2, not 1 (see case:5)"},
      {"start = 'file'", "case:5: time.start: \"file\" needs initial.file"},
      {"start = 'flie'", "case:5: time.start: unknown choice 'flie'; did you mean 'file'?"},
      {"start = -inf", "time.start: must be finite, not -inf"},
      {"accuracy = 2", "time.accuracy: must be between 0 and 1, not 2"},
      {"[solver]\nkernels = 'fusd'", "did you mean 'fused'?"},
      {"[forcing]\ndrag = -1",
       "case:6: forcing.drag: must be zero or positive, and finite, not -1"},
      {"[forcing]\ndrag = 's'", "case:6: forcing.drag: in 's'"},
      {"[constants]\nk = 'sqrt(mach)'\n[physics]\nmach = -1", "case:8: physics.mach: must be"},
      {"euler_steps = 1.5", "whole number"},
      {"euler_steps = 1e10", "too large"},
      {"[[physics]]", "is a section"},
      {"[constants]\na = 'b'\nb = 'a'", "case:6: constants.a: is defined in terms of itself"},
      {"[constants]\na = 'b'\nb = '1 +'", "case:7: constants.b"},
      {"[constants]\na = '0/0'", "case:6: constants.a: must be a number"},
      {"[constants]\nx = 1", "variables of formulas"},
      {"[constants]\ngamma = 1", "belongs to a key of [physics]"},
      {"[constants]\npi = 3", "already have a meaning"},
      {"[boundary.x_high]", "case:5: boundary.x_high: a wall needs its opposite"},
      {"[boundary.x_low]\n[boundary.x_high]", "case:5: boundary.x_low.velocity: unlike"},
      {"#" + std::string(1 << 20, ' '), "at most 1 MB"},
      {"dt = " + std::string(100'000, '['), "nested"},
      {replaced(std::string(400'000, '.'), ".", "a.") + "a = 1", "dots"}};
  for (const auto& row : table) {
    EXPECT_TRUE(refused([&] { parse_case(minimal + row.first); }, row.second));
  }
  EXPECT_TRUE(refused([] { parse_case("# none", {"grid.cells=8"}); }, "the file has no keys"));
  EXPECT_TRUE(refused([] { parse_case(""); }, "grid.cells: is missing"));
  EXPECT_TRUE(refused([] { parse_case("grid.cells = [8]"); }, "time.end: a finite end is needed"));
}

TEST(Reader, RefusesContradictions) {
  const std::string channel = minimal +
                              "[boundary.y_low]\n[boundary.y_high]\n"
                              "[physics]\nreynolds = 10\n";
  const std::vector<std::pair<Overrides, std::string>> table{
      {{"physics.reynolds=inf"}, "needs viscosity, but physics.reynolds is infinite (see override"},
      {{"boundary.y_high.velocity=[1, x, 0]", "physics.evolve_potential=true"},
       "only in a closed box"},
      {{"boundary.y_low.pressure=1"}, "is for an outlet"},
      {{"boundary.y_low.temperature=2", "physics.prandtl=inf"}, "needs heat conduction"},
      {{"boundary.y_low={velocity=free-slip, heat_flux=1}", "physics.reynolds=inf"},
       "heat_flux: needs heat conduction"},
      {{"boundary.y_low={temperature=1, heat_flux=1}"}, "cannot be given together"},
      {{"boundary.y_low.temperature=0"}, "must be positive"},
      {{"boundary.y_low.magnetic=pseudo-vacuum"}, "needs resistivity"},
      {{"boundary.y_low.applied_field=[1, 0, 0]"}, "shields"},
      {{"grid.cells=8"}, "at least 2 cells"},
      {{"grid.cells=8*8"}, "write [80, 80]"},
      {{"grid.cells=1,024"}, "write [80, 80]"},
      {{"grid.cells=8x0"}, "between 1 and"},
      {{"grid.cells=[1e9, 1e9, 1e9]"}, "fit in no memory"},
      {{"grid.x=[1, 0]"}, "from low to high"},
      {{"grid.x=[1, 1.0000000000000002]"}, "no width"},
      {{"grid.x_map=2*s"}, "grid.x_map: must take [0, 1] onto [0, 1]"},
      {{"grid.x_map=s + sin(8*pi*s)/10"}, "must be increasing"},  // its faces are in order
      {{"grid.y_first_cell=0.2"}, "at most 0.125"},
      {{"grid.z_ratio=2"}, "at least 3 cells"},
      {{"physics.lorentz_force=vector-potential"}, "needs physics.evolve_potential"},
      {{"physics.womersley=1", "physics.reynolds=inf"}, "Wo^2/Re"},
      {{"physics.gamma=1"}, "above 1"}};
  for (const auto& row : table) {
    EXPECT_TRUE(refused([&] { parse_case(channel, row.first); }, row.second));
  }
}

TEST(Validate, ChecksACaseBuiltInCode) {
  Case problem;
  problem.time.end = 1;
  const auto check = [&] { validate(problem); };
  EXPECT_TRUE(refused(check, "time.dt: either this or time.cfl"));
  problem.time.dt = 0.1;
  EXPECT_NO_THROW(check());
  problem.forcing.heat_source = "s";
  EXPECT_TRUE(refused(check, "forcing.heat_source"));
  problem.forcing.heat_source.reset();
  problem.time.cfl = 1;
  EXPECT_TRUE(refused(check, "time.cfl: cannot be given together"));
  problem.initial.density = problem.initial.temperature = 1;
  EXPECT_TRUE(refused(check, "initial.temperature: cannot be given together"));
  problem.title = "\xE9";
  EXPECT_TRUE(refused(check, "title: is not valid UTF-8"));
}

TEST(Overrides, ApplyInOrderAndReachFormulas) {
  const Case c = parse_case(
      source_file("tests/case/every-key.toml"),
      {"physics.mach=9", "Physics.Mach = 1/2", "constants.HALF=2", "time.cfl=2", "grid.cells=10,20",
       "grid.z_map=s", "initial.density=1 + x^2", "initial.velocity=[max(x, y), 'y', 0]",
       "initial.random={seed=3}", "boundary.y_high.temperature=2", "title=[draft] #3, a=b"});
  EXPECT_EQ(c.physics.alfven, 4);
  EXPECT_EQ(c.grid[0].high, 4);
  EXPECT_EQ(c.grid[1].cells, 20);
  EXPECT_EQ(c.grid[2].cells, 1);
  EXPECT_EQ(c.time.cfl, 2);
  EXPECT_FALSE(c.time.dt || c.grid[2].ratio || c.initial.temperature);
  EXPECT_EQ(joined(c.initial.velocity), "max(x, y) y 0");
  EXPECT_EQ(c.initial.random.value().velocity, 0);
  EXPECT_EQ(c.title, "[draft] #3, a=b");
  EXPECT_FALSE(parse_case(minimal, {"time.cfl=1", "time.dt=1"}).time.cfl);
}

TEST(Overrides, AreNamedInErrors) {
  const std::vector<std::pair<std::string, std::string>> table{
      {"physics.mach=-1", "physics.mach: must be zero or positive"},
      {"time.end=-1", "time.end: must be zero or positive, not -1"},
      {"physics.mac=1", "physics.mac: unknown key; did you mean 'mach'?"},
      {"mach=1", "mach: unknown key; did you mean 'physics.mach'?"},
      {"physics.mach", "expected section.key=value"},
      {"physics.mach=", "expected section.key=value"},
      {"grid.x=[0, 1", "in "},
      {"constants.kk=1", "constants.kk: no formula uses this constant; did you mean 'k'?"}};
  for (const auto& row : table) {
    EXPECT_TRUE(refused([&] { load_case("orszag-tang", {row.first}); },
                        "override '" + row.first + "': " + row.second));
  }
}

TEST(Load, FindsFilesAndShippedCases) {
  const fs::path start = fs::current_path();
  const fs::path folder =
      fs::canonical(testing::TempDir()) / ("sotto-case-" + std::to_string(getpid()));
  fs::create_directories(folder / "orszag-tang");
  fs::current_path(folder);
  std::ofstream("orszag-tang/a.toml") << minimal << "[initial]\nfile = 'absent.h5'";

  EXPECT_EQ(load_case("orszag-tang/a.toml").initial.file, folder / "orszag-tang/absent.h5");
  EXPECT_EQ(load_case("orszag-tang/a.toml", {"initial.file=b.h5"}).initial.file, folder / "b.h5");
  EXPECT_EQ(load_case("orszag-tang").physics.reynolds, 400);
  EXPECT_EQ(load_case("Taylor_Vortex").physics.mach, 1e-6);
  EXPECT_TRUE(refused([] { load_case("orzag-tang"); }, "did you mean 'orszag-tang'?"));
  EXPECT_TRUE(refused([] { load_case("./b.toml"); }, "./b.toml: cannot read"));
  EXPECT_TRUE(refused([] { load_case("./orszag-tang"); }, "cannot read"));
  EXPECT_TRUE(refused([] { load_case("orszag-tang/a.toml", {"grid.x=[0, 0]"}); }, "grid.x"));

  fs::current_path(start);
  fs::remove_all(folder);
}

TEST(Load, ShipsEveryFileOfTheCasesFolder) {
  std::size_t files = 0;
  for (const auto& file : fs::directory_iterator(SOTTO_SOURCE_DIR "/cases")) {
    if (file.path().extension() != ".toml") continue;
    const std::string name = file.path().stem();
    EXPECT_EQ(shipped_case(name).text, source_file("cases/" + name + ".toml"));
    EXPECT_NE(load_case(name).title, "");
    ++files;
  }
  EXPECT_EQ(shipped_cases().size(), files);
}

}  // namespace
}  // namespace sotto
