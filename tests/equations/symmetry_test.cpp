// The answer does not depend on how a problem is turned, extruded or shared among threads.

#include <fmt/format.h>

#include <cstdio>
#include <memory>

#include "sotto/runtime.hpp"
#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

/// How a problem of x and y is laid into space.
struct Pose {
  int turn;  ///< x becomes this axis, and the others follow cyclically
  std::array<int, 3> cells;
  bool walls;

  [[nodiscard]] int axis(int own) const { return (own + turn) % 3; }
  [[nodiscard]] std::string name(int own) const { return {"xyz"[axis(own)]}; }
};

/// It has all three components, and varies along its first `dimensions` directions.
Case posed(const Pose& pose, int dimensions) {
  const auto formula = [&](const char* text) {
    return Formula(fmt::format(fmt::runtime(text), fmt::arg("a", "2*pi*" + pose.name(0)),
                               fmt::arg("b", dimensions > 1 ? "2*pi*" + pose.name(1) : "1")));
  };
  const auto vector = [&](const std::array<const char*, 3>& texts) {
    VectorFormula turned;
    for (int own = 0; own < 3; ++own) turned[pose.axis(own)] = formula(texts[own]);
    return turned;
  };

  Case problem = stirred_box(1, {"time.end=0.05", "physics.evolve_potential=true"});
  problem.grid = {};
  for (int own = 0; own < 3; ++own) {
    Case::Direction& direction = problem.grid[pose.axis(own)];
    direction.cells = pose.cells[own];
    if (own < dimensions) direction.map = "s + 0.3*s*(1 - s)";
  }
  problem.initial = {};
  problem.initial.project_velocity = false;
  problem.initial.pressure = formula("cos({a})*sin({b})");
  problem.initial.velocity = vector({"sin({a})*cos({b})", "sin({b})*sin({a} + 1)", "cos({a}-{b})"});
  problem.initial.magnetic_field = vector({"0.5", "0.2", "0.1"});
  problem.initial.vector_potential = vector({"sin({b})/9", "sin({a})/8", "cos({a} + {b})/7"});
  problem.initial.density = formula("1 + 0.3*sin({a} + {b})");
  problem.forcing.gravity = vector({"cos({b})", "-1", "t"});
  if (pose.walls) {
    Case::Wall moving = busy_wall();
    moving.velocity = vector({"0", "cos({b})", "t"});
    moving.temperature = formula("1 + 0.2*sin({b})");
    moving.applied_field = vector({"0", "t", "sin({b})"});
    problem.boundary[pose.axis(0)] = {moving, Case::Wall{}};
  }
  return problem;
}

void expect_same_in_pose(const Simulation& plain, const Pose& pose, int dimensions) {
  SCOPED_TRACE(fmt::format("turn {}, {} x {} x {} cells, walls {}", pose.turn, pose.cells[0],
                           pose.cells[1], pose.cells[2], pose.walls));
  const Simulation other = run_to_end(posed(pose, dimensions));
  std::string differing;
  for (const std::string& name : plain.field_names()) {
    const bool component = name[1] == '_';
    const Array expected = plain.field(name);
    const Array found =
        other.field(component ? name.substr(0, 2) + pose.name(name[2] - 'x') : name);
    double difference = 0;
    for_points(found.block.count, [&](const Shape& at) {
      Shape source{};
      for (int own = 0; own < dimensions; ++own) source[own] = at[pose.axis(own)];
      keep_largest(difference, value_at(found, at) - value_at(expected, source));
    });
    // These are multipliers, so a velocity's round-off reaches them divided by the time step.
    const bool multiplier = name.find("pressure") == 0 || name == "electric_potential";
    if (difference > (multiplier ? 1e-10 : 1e-12))
      differing += fmt::format("{} by {:.1e}; ", name, difference);
  }
  EXPECT_EQ(differing, "");
}

void expect_same_in_all_poses(int dimensions, const std::vector<std::array<int, 3>>& grids) {
  for (const bool walls : {false, true}) {
    const Simulation plain = run_to_end(posed({0, grids[0], walls}, dimensions));
    for (const std::array<int, 3>& cells : grids) {
      for (int turn = 0; turn < 3; ++turn) {
        expect_same_in_pose(plain, {turn, cells, walls}, dimensions);
      }
    }
  }
}

TEST(Symmetry, APlaneProblemIsTheSameInEveryPlaneAndExtruded) {
  expect_same_in_all_poses(2, {{10, 7, 1}, {10, 7, 2}, {10, 7, 3}});
}

TEST(Symmetry, ALineProblemIsTheSameAlongEveryAxisAndExtruded) {
  expect_same_in_all_poses(1, {{13, 1, 1}, {13, 2, 1}, {13, 1, 3}, {13, 3, 2}});
}

TEST(Symmetry, AFlowLeavesItsPlaneWhenAnythingDrivesItOut) {
  for (const char* driver :
       {"title=none", "forcing.gravity=[0, 0, 't']", "forcing.body_force=[0, 0, 'y*t']",
        "boundary.y_low.velocity=[0, 0, 't']", "boundary.y_high.applied_field=[0, 0, 't']",
        "initial.magnetic_field=[0, 0, 1]"}) {
    Case problem = parse_case(R"toml(
      physics = { mach = 0.2, reynolds = 20, magnetic_reynolds = 20, evolve_potential = true }
      grid = { cells = [8, 7] }
      time = { end = 0.03, dt = 0.01 }
      [initial]
      pressure = 0
      stream_function = "0.1*sin(2*pi*x)*sin(pi*y)^2"
      vector_potential = [0, 0, "0.1*cos(2*pi*x)*cos(y)"]
      [boundary.y_low]
      [boundary.y_high]
      magnetic = "pseudo-vacuum"
    )toml",
                              {driver});
    const Diagnostics flat = run_to_end(problem).diagnostics();
    problem.grid[2].cells = 2;
    const Diagnostics deep = run_to_end(problem).diagnostics();
    for (const char* name : {"kinetic_energy", "magnetic_energy", "momentum_z", "flux_z",
                             "magnetic_helicity", "energy_supplied"}) {
      EXPECT_NEAR(flat.column(name), deep.column(name), 1e-12) << driver << ": " << name;
    }
  }
}

Array state_on_threads(int threads, const std::string& arguments) {
  const std::string command = fmt::format("'{}' {} {}", SOTTO_PRINT_STATE, threads, arguments);
  const auto close = [](std::FILE* pipe) { EXPECT_EQ(pclose(pipe), 0); };
  const std::unique_ptr<std::FILE, decltype(close)> output(popen(command.c_str(), "r"), close);
  int used = 0;
  EXPECT_EQ(std::fscanf(output.get(), "%d", &used), 1);
  EXPECT_EQ(used, threads);
  Array state;
  for (double value = 0; std::fscanf(output.get(), "%la", &value) == 1;) {
    state.values.push_back(value);
  }
  state.block.count[0] = static_cast<std::int64_t>(state.values.size());
  return state;
}

TEST(Symmetry, OneAndTwoThreadsAgree) {
  if (Runtime::backend() != "openmp") GTEST_SKIP() << "kernels do not run on host threads";
  // Smaller grids would be left to one thread.
  for (const char* arguments : {"orszag-tang grid.cells=128x97 time.end=0.003",
                                "random-box grid.cells=32x17x24 time.dt=2e-3 time.end=4e-3"}) {
    const Array one = state_on_threads(1, arguments);
    ASSERT_FALSE(one.values.empty());
    EXPECT_LT(largest_difference(one, state_on_threads(2, arguments)), 1e-11) << arguments;
  }
}

}  // namespace
}  // namespace sotto
