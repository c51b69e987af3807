// The vector potential: its gauge, and its curl against the field that is evolved beside it.

#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

/// The root mean square of uniform + curl A - B on the inner edges of a uniform grid on a unit box.
double curl_mismatch(const Simulation& simulation, const std::array<double, 3>& uniform) {
  const Shape cells = simulation.field("density").block.count;
  const auto below = [&](Shape at, int axis) {
    if (cells[axis] > 1) --at[axis];
    return at;
  };
  double total = 0;
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    const int k = (i + 2) % 3;
    const Array a_j = simulation.field(std::string("A_") + "xyz"[j]);
    const Array a_k = simulation.field(std::string("A_") + "xyz"[k]);
    const Array b = simulation.field(std::string("magnetic_field_") + "xyz"[i]);
    double sum = 0;
    double edges = 0;
    for_points(cells, [&](const Shape& at) {
      if (below(at, j)[j] < 0 || below(at, k)[k] < 0) return;
      const double curl = cells[j] * (value_at(a_k, at) - value_at(a_k, below(at, j))) -
                          cells[k] * (value_at(a_j, at) - value_at(a_j, below(at, k)));
      const double field = value_at(b, at) + value_at(b, below(at, j)) + value_at(b, below(at, k)) +
                           value_at(b, below(below(at, j), k));
      sum += std::pow(uniform[i] + curl - field / 4, 2);
      ++edges;
    });
    total += sum / edges;
  }
  return std::sqrt(total);
}

class VectorPotential : public testing::TestWithParam<int> {
 protected:
  /// Smooth fields that suit periodic sides and walls alike: they die away towards the sides.
  static Case smooth_box(int cells) {
    Case problem = parse_case(R"toml(
      physics = { mach = 0.1, reynolds = 20, magnetic_reynolds = 5, evolve_potential = true }
      grid = { cells = [2] }
      time = { end = 0.1, dt = 0.02 }
      solver = { tolerance = 1e-8 }
    )toml");
    for (int axis = 0; axis < GetParam(); ++axis) problem.grid[axis].cells = cells;
    const std::string bump = "(sin(pi*x)*sin(pi*y)*sin(pi*z))^2";
    problem.initial.stream_function = "0.1*" + bump;
    problem.initial.velocity = {0, 0, GetParam() < 3 ? "0.3*" + bump : "0"};
    problem.initial.vector_potential = {"0.1*" + bump, "-0.1*sin(2*pi*x)*" + bump, "0.2*" + bump};
    problem.initial.magnetic_field = {0.3, 0.2, 0.1};
    return sliced(problem);
  }

  static void expect_curl_converges(const std::optional<Case::Wall>& wall) {
    const auto mismatch = [&](int cells) {
      Simulation simulation(wall ? enclosed(smooth_box(cells), *wall) : smooth_box(cells));
      const std::array<double, 3> uniform = simulation.diagnostics().flux;
      simulation.advance_to();
      return curl_mismatch(simulation, uniform);
    };
    const int cells = GetParam() == 3 ? 12 : 24;
    const double coarse = mismatch(cells);
    const double fine = mismatch(2 * cells);
    EXPECT_GT(coarse / fine, 3.4) << coarse << " and " << fine;
  }
};
INSTANTIATE_TEST_SUITE_P(Box, VectorPotential, testing::Range(1, 4), dimension_name);

TEST_P(VectorPotential, CurlConvergesWhenPeriodic) { expect_curl_converges(std::nullopt); }
TEST_P(VectorPotential, CurlConvergesWithConductingWalls) { expect_curl_converges(Case::Wall{}); }

TEST_P(VectorPotential, CurlConvergesWithAnAppliedField) {
  Case::Wall wall;
  wall.magnetic = Case::Wall::Magnetic::pseudo_vacuum;
  wall.applied_field = {"0.3 + t*y", "0.2 + t*x", "0.1 + t"};
  expect_curl_converges(wall);
}

TEST_P(VectorPotential, KeepsTheCoulombGaugeAndLeavesTheFlowAlone) {
  for (const char* resistivity :
       {"physics.magnetic_reynolds=30", "physics.magnetic_reynolds=0.2"}) {
    const Case periodic = stirred_box(GetParam(), {resistivity, "time.end=0.05"});
    for (const Case& plain : {periodic, enclosed(periodic), enclosed(periodic, busy_wall())}) {
      Case problem = plain;
      problem.physics.evolve_potential = true;
      const Simulation simulation = run_to_end(problem);
      EXPECT_LT(simulation.diagnostics().max_div_A, 1e-11) << resistivity;
      EXPECT_TRUE(same_fields(run_to_end(plain), simulation, 1e-10)) << resistivity;
    }
  }
}

}  // namespace
}  // namespace sotto
