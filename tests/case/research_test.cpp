#include <fmt/format.h>

#include "case/support.hpp"

namespace sotto {
namespace {

TEST(Research, ACaseIsWrittenAsItWasRead) {
  const Case problem = parse_case(to_toml(parse_case(source_file("tests/case/research.toml"))));
  EXPECT_EQ(problem.scalars.at("Y").boundary[1][1].flux.value().text, "x");
  EXPECT_EQ(problem.forcing.random.value().wavenumbers[1], 9);
  EXPECT_EQ(problem.forcing.rotation.value()[2], 30);
  EXPECT_EQ(problem.probes.at("corner")[1], 1);
  EXPECT_EQ(problem.planes.at("cut").fields.at(1), "u_z");
  EXPECT_EQ(problem.statistics.value().over.at(0), "x");
}

TEST(Research, EachMistakeIsRefusedWithItsLine) {
  const std::vector<std::pair<const char*, const char*>> mistakes{
      {"scalars.'a,b' = {}", "a name is a letter"},
      {"scalars.'a.b' = {}", "a name is a letter"},
      {"probes.'<p>' = [0, 0, 0]", "a name is a letter"},
      {"planes.'../p'.x = 0", "a name is a letter"},
      {"means.'' = 1", "a name is a letter"},
      {"scalars.density = {}", "already have a meaning"},
      {"scalars.Sin = {}", "already have a meaning"},
      {"scalars.k = {}", "a constant has this name"},
      {"scalars.energy = {}", "'energy_supplied' belongs to sotto"},
      {"means.dye_max = 1\nscalars.dye = {}", "'dye_max' belongs to scalars.dye"},
      {"probes.mean = [0, 0, 0]", "'mean_pressure' belongs to sotto"},
      {"probes.p = [0.5, 1.5, 0]", "y = 1.5 is outside the box"},
      {"planes.p = { x = 0, y = 0 }", "cannot be given together"},
      {"planes.p = { every = 1 }", "needs exactly one of"},
      {"planes.p = { x = 0, fields = ['ux'] }", "did you mean 'u_x'"},
      {"statistics.over = ['x', 'x']", "has 'x' twice"},
      {"scalars.dye.difusivity = 1", "did you mean 'diffusivity'"},
      {"scalars.dye.x_low.value = 1", "there is no wall here"},
      {"scalars.dye.source = 'dyes'", "did you mean 'dye'"},
      {"forcing.random = { power = 1, wavenumbers = [1, 2] }", "is empty"},
      {"forcing.random = { power = 1, wavenumbers = [7, 6] }", "is empty"},
      {"forcing.random = { power = 1, wavenumbers = [1, 1e300] }",
       "the grid holds only waves below"},
      {"forcing.random = { wavenumbers = [1, 7] }", "power: is missing"},
      {"forcing.gravity = ['T', 0, 0]", "only t is known here"},
      {"forcing.drag = 1\nphysics.flow = 'prescribed'", "does not fit a prescribed flow"},
      {"initial.velocity = ['t', 0, 0]", "unknown name 't'"},
      {"physics.resistivity = 2", "needs a finite physics.magnetic_reynolds"}};
  for (const auto& mistake : mistakes) {
    const auto read = [&] {
      parse_case(
          fmt::format("constants.k = 1\ngrid.cells = [8, 8]\ntime.end = 1\n{}", mistake.first));
    };
    EXPECT_TRUE(refused(read, "case:4: ")) << mistake.first;
    EXPECT_TRUE(refused(read, mistake.second)) << mistake.first;
  }
}

TEST(Research, HasLimits) {
  std::string scalars = "grid.cells = [8]\ntime.end = 1\n";
  std::string probes = scalars;
  for (int n = 100; n <= 200; ++n) {
    scalars += fmt::format("scalars.c{} = {{}}\n", n);
    probes += fmt::format("probes.p{} = [0, 0, 0]\n", n);
  }
  EXPECT_TRUE(
      refused([&] { parse_case(scalars); }, "case:35: scalars.c132: a case may have at most 32"));
  EXPECT_TRUE(
      refused([&] { parse_case(probes); }, "case:103: probes.p200: a case may have at most 100"));
}

}  // namespace
}  // namespace sotto
