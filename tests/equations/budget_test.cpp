// What a box with walls keeps, and how it accounts for what it does not.

#include <fmt/format.h>

#include <numeric>

#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

/// Mass, div B, and the budgets of dynamic energy and of heat.
void expect_closed_budgets(const Case& problem, const std::vector<Diagnostics>& history) {
  const double gamma = problem.physics.gamma;
  const double compressibility = gamma * problem.physics.mach * problem.physics.mach;
  const auto unexplained_energy = [](const Diagnostics& row) {
    return row.dynamic_energy - row.column("energy_supplied");
  };
  const auto unexplained_heat = [&](const Diagnostics& row) {
    const double p = (gamma - 1) * (row.dynamic_energy - row.kinetic_energy - row.magnetic_energy);
    return row.mean_pressure - compressibility * p - row.column("heat_supplied");
  };
  EXPECT_LT(drift(history, &Diagnostics::mass), 1e-14);
  EXPECT_LT(largest(history, &Diagnostics::max_div_B), 1e-12);
  EXPECT_LT(drift(history, unexplained_energy), 1e-13);
  EXPECT_LT(drift(history, unexplained_heat), 1e-12);
}

class Budget : public testing::TestWithParam<int> {
 protected:
  /// What a problem must take in, lest its budget close for want of anything to count.
  enum Supply { nothing, energy, heat };

  static Case box(const Case::Wall& wall, const Overrides& changes = {}) {
    return enclosed(stirred_box(GetParam(), changes), wall);
  }

  static void expect_closed(Case problem, Supply supply) {
    enum Variant { paper, isentropic, adaptive };
    const double own = problem.physics.mach;
    for (const auto& [mach, variant] :
         {std::pair{0.0, paper}, {1e-6, paper}, {own, paper}, {own, isentropic}, {own, adaptive}}) {
      SCOPED_TRACE(fmt::format("Ma = {}, variant {}", mach, static_cast<int>(variant)));
      problem.physics.mach = mach;
      if (variant == isentropic) problem.physics.face_means = Case::FaceMeans::isentropic;
      if (variant == adaptive) problem.physics.dissipation = Case::Dissipation::adaptive;
      std::vector<Diagnostics> history;
      EXPECT_NO_THROW(history = history_of(problem));
      if (history.empty()) continue;
      expect_closed_budgets(problem, history);
      if (supply == nothing) {
        EXPECT_LT(drift(history, &Diagnostics::dynamic_energy), 1e-13);
        EXPECT_EQ(history.back().column("heat_supplied"), 0);
      } else {
        const char* name = supply == energy ? "energy_supplied" : "heat_supplied";
        EXPECT_GT(std::abs(history.back().column(name)), 1e-4);
      }
    }
  }

  /// A field that crosses every wall, and varies along each.
  static Case with_field_through_walls(Case problem) {
    problem.initial.magnetic_field = {0.5, -0.4, 0.3};
    problem.initial.vector_potential = {"0.1*sin(3*y + z)", "0.1*cos(2*x - z)", "0.1*sin(2*x + y)"};
    return sliced(problem);
  }

  const Overrides ideal_{"physics.reynolds=inf", "physics.magnetic_reynolds=inf"};
};
INSTANTIATE_TEST_SUITE_P(Walls, Budget, testing::Range(1, 4), dimension_name);

TEST_P(Budget, IdealBox) { expect_closed(box(free_slip_wall(), ideal_), nothing); }
TEST_P(Budget, FreeSlipBox) { expect_closed(box(free_slip_wall()), nothing); }
TEST_P(Budget, NoSlipBox) { expect_closed(box({}), nothing); }
TEST_P(Budget, NoSlipBoxWithStiffDiffusion) {
  expect_closed(enclosed(stiff_box(GetParam())), nothing);
}

TEST_P(Budget, FieldThroughIdealWalls) {
  expect_closed(with_field_through_walls(box(free_slip_wall(), ideal_)), nothing);
}

TEST_P(Budget, FieldThroughNoSlipWalls) {
  expect_closed(with_field_through_walls(box({})), nothing);
}

TEST_P(Budget, SlidingWalls) {
  Case::Wall wall;
  wall.velocity = busy_wall().velocity;
  expect_closed(with_field_through_walls(box(wall)), energy);
}

TEST_P(Budget, AppliedFields) {
  for (Case::Wall wall : {Case::Wall{}, free_slip_wall()}) {
    wall.magnetic = Case::Wall::Magnetic::pseudo_vacuum;
    wall.applied_field = busy_wall().applied_field;
    expect_closed(with_field_through_walls(box(wall)), energy);
  }
}

TEST_P(Budget, Gravity) {
  expect_closed(box({}, {"forcing.gravity=[-2, 'x - 1', '3*x*cos(t)']"}), energy);
}

TEST_P(Budget, BodyForce) {
  expect_closed(box({}, {"forcing.body_force=['3*y', '2 + z', '4*x*sin(9*t)']"}), energy);
}

TEST_P(Budget, PropertiesThatVaryWithTemperature) {
  expect_closed(box({}, {"physics.viscosity=T^0.7", "physics.conductivity=T^2"}), nothing);
}

TEST_P(Budget, IsothermalWalls) {
  Case::Wall wall;
  wall.temperature = busy_wall().temperature;
  expect_closed(box(wall, {"physics.conductivity=T^2"}), heat);
}

TEST_P(Budget, HeatFluxAndSource) {
  Case::Wall wall;
  wall.heat_flux = "t*(2 + x - y*z) + sin(9*t)";
  expect_closed(box(wall, {"forcing.heat_source=x*t*cos(y + z + t)"}), heat);
}

TEST_P(Budget, EverythingAtOnceWithUnlikeWallsMeeting) {
  const Overrides changes{"physics.viscosity=T^0.7",          "physics.conductivity=T^0.8",
                          "forcing.gravity=[-1, -1, 't']",    "forcing.heat_source=x*t",
                          "forcing.body_force=['y', 1, 'x']", "time.pressure_shift=0.01"};
  for (const Case& fluid : {stirred_box(GetParam(), changes), stiff_box(GetParam(), changes)}) {
    Case problem = with_field_through_walls(enclosed(fluid, busy_wall()));
    for (int axis = 0; axis < GetParam(); ++axis) {
      problem.boundary[axis].value()[axis % 2] = axis == 0 ? Case::Wall{} : free_slip_wall();
    }
    expect_closed(problem, energy);
  }
}

/// The mean of rho T on a uniform grid, from the fields themselves.
double thermodynamic_pressure(const Simulation& simulation) {
  const std::vector<double> density = simulation.field("density").values;
  const std::vector<double> temperature = simulation.field("temperature").values;
  return std::inner_product(density.begin(), density.end(), temperature.begin(), 0.0) /
         density.size();
}

TEST_P(Budget, HeatRaisesThePressureByOrderOneAtVanishingMach) {
  Case::Wall wall;
  wall.heat_flux = 0.5;
  Case problem = box(wall, {"physics.reynolds=4", "time.end=1", "time.dt=0.05", "initial.random={}",
                            "forcing.heat_source=2*t*x"});
  // The source gives t^2 <x>, and each pair of walls its flux over the distance between them.
  double exact = 1 + 0.75;
  for (int axis = 0; axis < GetParam(); ++axis) {
    Case::Direction& direction = problem.grid[axis];
    direction.map.reset();
    exact += 2 * 0.5 * 1.4 / (4 * 0.7) / (direction.high - direction.low);
  }
  for (const double mach : {0.0, 1e-6}) {
    problem.physics.mach = mach;
    const Simulation simulation = run_to_end(problem);
    EXPECT_NEAR(simulation.diagnostics().mean_pressure, exact, 1e-11) << mach;
    EXPECT_NEAR(thermodynamic_pressure(simulation), exact, 1e-11) << mach;
  }
}

TEST_P(Budget, HotWallsDoubleThePressureAtVanishingMach) {
  Case::Wall wall;
  wall.temperature = 2;
  Case problem = box(wall, {"physics.reynolds=4", "physics.magnetic_reynolds=1", "time.end=inf",
                            "time.steady=1e-10", "initial.density=1"});
  for (const double mach : {0.0, 1e-6}) {
    problem.physics.mach = mach;
    EXPECT_NEAR(run_to_end(problem).diagnostics().mean_pressure, 2, 1e-9) << mach;
  }
}

}  // namespace
}  // namespace sotto
