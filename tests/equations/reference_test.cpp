// Against an independent NumPy program that solves the same discrete equations.

#include <algorithm>

#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

void expect_reference_steps(const std::string& result, const Overrides& changes) {
  const std::string data = SOTTO_SOURCE_DIR "/tests/data/reference-";
  Case problem = load_case(data + "case.toml", changes);
  const Simulation start(problem);
  const Simulation simulation = run_to_end(problem);
  problem.initial.file = data + result;
  const Simulation expected(problem);

  ASSERT_EQ(simulation.steps(), 5);
  for (const char* name : {"density", "pressure", "u_x", "u_y", "u_z", "B_x", "B_y", "B_z"}) {
    EXPECT_LT(largest_difference(simulation.field(name), expected.field(name)), 1e-10) << name;
    EXPECT_GT(largest_difference(start.field(name), expected.field(name)), 0.01) << name;
  }
}

TEST(Reference, FiveStepsWithEveryTerm) { expect_reference_steps("end.h5", {}); }

TEST(Reference, FiveStepsWithStiffDiffusion) {
  expect_reference_steps("stiff-end.h5", {"physics.reynolds=0.5", "physics.magnetic_reynolds=0.2"});
}

TEST(Reference, FiveStepsWithIsentropicMeans) {
  expect_reference_steps("isentropic-end.h5", {"physics.face_means=isentropic"});
}

/// Each tolerance is half a unit of the table's last digit.
void expect_orszag_tang(const Diagnostics& row, const std::array<double, 4>& table) {
  EXPECT_EQ(row.step, 300);
  EXPECT_NEAR(row.kinetic_energy, table[0], 5e-7);
  EXPECT_NEAR(row.magnetic_energy, table[1], 5e-7);
  EXPECT_NEAR(row.mean_square_vorticity, table[2], 5e-5);
  EXPECT_NEAR(row.mean_square_current, table[3], 5e-5);
}

TEST(Reference, OrszagTangAtLowMach) {
  expect_orszag_tang(run_to_end(flow_of("orszag-tang", {"physics.mach=1e-3"})).diagnostics(),
                     {0.242796, 0.570609, 92.4994, 285.6763});
}

TEST(Reference, OrszagTangAtMachOneHalf) {
  const Diagnostics row = run_to_end(flow_of("orszag-tang")).diagnostics();
  expect_orszag_tang(row, {0.271115, 0.548938, 80.6129, 237.7402});
  EXPECT_NEAR(row.density_max / row.density_min, 2.435, 5e-4);
  EXPECT_NEAR(-row.pressure_work_min / row.pressure_work_max, 3.914, 5e-4);
}

/// The largest error on the edges, against `peak` cos kx cos ky.
double taylor_curl_error(const Simulation& simulation, const std::string& vector, double peak) {
  const Array along_x = simulation.field(vector + "_x");
  const Array along_y = simulation.field(vector + "_y");
  const std::int64_t n = along_x.block.count[1];
  double error = 0;
  for_points({n, n, 1}, [&](const Shape& at) {
    const auto [i, j, k] = at;
    const double curl = n * (along_y(i, j, k) - along_y((i + n - 1) % n, j, k) - along_x(i, j, k) +
                             along_x(i, (j + n - 1) % n, k));
    keep_largest(error, curl - peak * std::cos(2 * pi * i / n) * std::cos(2 * pi * j / n));
  });
  return error;
}

void expect_four_digits(double value, double table) {
  EXPECT_NEAR(value, table, 5e-4 * std::pow(10, std::floor(std::log10(std::abs(table)))));
}

TEST(Reference, TaylorVortexErrors) {
  const std::map<int, std::array<double, 4>> table{{10, {-3.222e-2, 1.843e-2, 4.049e-1, 4.190e-2}},
                                                   {20, {-8.133e-3, 4.725e-3, 1.022e-1, 1.003e-2}},
                                                   {40, {-2.038e-3, 1.188e-3, 2.561e-2, 2.479e-3}},
                                                   {80, {-5.099e-4, 2.972e-4, 6.407e-3, 6.187e-4}}};
  for (const auto& [cells, errors] : table) {
    SCOPED_TRACE(cells);
    Case problem = flow_of("taylor-vortex");
    problem.grid[0].cells = problem.grid[1].cells = cells;
    const Simulation simulation = run_to_end(problem);
    const Diagnostics row = simulation.diagnostics();
    const double speed = std::exp(-8 * pi * pi * row.time / problem.physics.reynolds);
    const double field = std::exp(-8 * pi * pi * row.time / problem.physics.magnetic_reynolds);
    expect_four_digits(row.kinetic_energy / (speed * speed / 4) - 1, errors[0]);
    expect_four_digits(row.magnetic_energy / (field * field / 4) - 1, errors[1]);
    expect_four_digits(taylor_curl_error(simulation, "u", 4 * pi * speed), errors[2]);
    expect_four_digits(taylor_curl_error(simulation, "B", 4 * pi * field), errors[3]);
  }
}

}  // namespace
}  // namespace sotto
