// Flows that vary along one direction, against exact solutions.

#include <fmt/format.h>

#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

Case channel(int cells, const std::string& toml) {
  return stretched(parse_case(toml, {fmt::format("grid.cells=[1, {}]", cells)}));
}

TEST(Exact, CouetteFlowWithViscousHeating) {
  const auto temperature_error = [](int cells) {
    const Case problem = channel(cells, R"toml(
      physics = { mach = 0.5, gamma = 1.4, reynolds = 10, prandtl = 0.7 }
      time = { steady = 1e-11 }
      boundary.y_low = { temperature = 1 }
      boundary.y_high = { temperature = 1, velocity = [0.6, 0, 0.8] }
    )toml");
    const Simulation flow = run_to_end(problem);
    EXPECT_LT(largest_error(flow, problem, "u_x", [](auto, auto y, auto) { return 0.6 * y; }),
              1e-9);
    EXPECT_LT(largest_error(flow, problem, "u_z", [](auto, auto y, auto) { return 0.8 * y; }),
              1e-9);

    // The fluid drags the wall at rest along, holds the other back, and warms both.
    const Diagnostics row = flow.diagnostics();
    const double heating = 0.4 * 0.25 * 0.7;
    EXPECT_NEAR(row.column("shear_x_on_y_low"), 0.06, 1e-9);
    EXPECT_NEAR(row.column("shear_z_on_y_high"), -0.08, 1e-9);
    EXPECT_NEAR(row.column("heat_flow_y_low"), -heating / 2, 1e-9);
    EXPECT_NEAR(row.viscous_heating, 0.1, 1e-9);
    return largest_error(flow, problem, "temperature",
                         [&](auto, auto y, auto) { return 1 + heating * y * (1 - y) / 2; });
  };
  EXPECT_TRUE(has_order(2, temperature_error(16), temperature_error(32)));
}

/// A wave that diffuses in from a wall: exp(-3 y) cos(2 pi t - 3 y). Cells and steps halve
/// together.
void expect_damped_wave(const std::string& field, const std::string& toml) {
  const auto error = [&](int cells) {
    Case problem = channel(cells, "time = { end = 0.75 }\n" + toml);
    problem.time.cfl.reset();
    problem.time.dt = 0.5 / cells;
    return largest_error(run_to_end(problem), problem, field, [](auto, auto y, auto) {
      return std::exp(-3 * y) * std::cos(1.5 * pi - 3 * y);
    });
  };
  const double fine = error(64);
  EXPECT_TRUE(has_order(2, error(32), fine));
  EXPECT_LT(fine, 1e-3);
}

TEST(Exact, StokesOscillatingWall) {
  expect_damped_wave("u_x", R"toml(
    physics = { reynolds = "9/pi" }
    initial = { velocity = ["exp(-3*y)*cos(3*y)", 0, 0] }
    boundary.y_low = { velocity = ["cos(2*pi*t)", 0, 0] }
    boundary.y_high = { velocity = ["exp(-3*y)*cos(2*pi*t - 3*y)", 0, 0] }
  )toml");
}

TEST(Exact, StokesLayerDependsOnTheWomersleyNumberAlone) {
  expect_damped_wave("u_z", R"toml(
    physics = { reynolds = 70, womersley = "3/sqrt(pi)" }
    initial = { velocity = [0, 0, "exp(-3*y)*cos(3*y)"] }
    boundary.y_low = { velocity = [0, 0, "cos(2*pi*t)"] }
    boundary.y_high = { velocity = [0, 0, "exp(-3*y)*cos(2*pi*t - 3*y)"] }
  )toml");
}

TEST(Exact, SkinEffect) {
  expect_damped_wave("B_x", R"toml(
    physics = { reynolds = 1, magnetic_reynolds = "9/pi" }
    initial = { magnetic_field = ["exp(-3*y)*cos(3*y)", 0, 0] }
    [boundary.y_low]
    magnetic = "pseudo-vacuum"
    applied_field = ["cos(2*pi*t)", 0, 0]
    [boundary.y_high]
    magnetic = "pseudo-vacuum"
    applied_field = ["exp(-3*y)*cos(2*pi*t - 3*y)", 0, 0]
  )toml");
}

/// With k = T the square of T is linear. Both walls give T from 1.6 to 0.4 and a heat flow of 1.2.
void expect_steady_conduction(const std::string& hot_wall) {
  const auto error = [&](int cells) {
    const Case problem = channel(cells, "boundary.y_low = { " + hot_wall + R"toml( }
      boundary.y_high = { temperature = 0.4 }
      physics = { reynolds = 10, conductivity = "T" }
      time = { steady = 1e-10 }
    )toml");
    const Simulation flow = run_to_end(problem);
    const Diagnostics row = flow.diagnostics();
    EXPECT_NEAR(row.mass, 1, 1e-14);
    EXPECT_NEAR(row.column("heat_flow_y_low"), 1.2, 1e-3);
    EXPECT_NEAR(row.column("heat_flow_y_low") + row.column("heat_flow_y_high"), 0, 1e-8);
    // The mass is the pressure times the mean of 1 / T, which is 2 / (1.6 + 0.4).
    EXPECT_NEAR(row.mean_pressure, 1, 2e-3);
    return largest_error(flow, problem, "temperature",
                         [](auto, auto y, auto) { return std::sqrt(2.56 - 2.4 * y); });
  };
  EXPECT_TRUE(has_order(2, error(64), error(128)));
}

TEST(Exact, ConductionBetweenTwoTemperatures) { expect_steady_conduction("temperature = 1.6"); }
TEST(Exact, ConductionOfAGivenHeatFlux) { expect_steady_conduction("heat_flux = 1.2"); }

TEST(Exact, StandingAlfvenWaveBetweenConductingWalls) {
  const auto error = [](int cells) {
    Case problem = channel(cells, R"toml(
      physics = { alfven = 2 }
      initial = { velocity = ["sin(pi*y)", 0, 0], magnetic_field = [0, 1, 0] }
      time = { end = 0.5, dt = 1 }
      boundary.y_low = { velocity = "free-slip" }
      boundary.y_high = { velocity = "free-slip" }
    )toml");
    problem.time.dt = 0.5 / cells;
    return largest_error(run_to_end(problem), problem, "B_x",
                         [](auto, auto y, auto) { return std::sqrt(2) * std::cos(pi * y); });
  };
  EXPECT_TRUE(has_order(2, error(32), error(64)));
}

TEST(Exact, TravellingSoundWave) {
  const auto error = [](int cells) {
    Case problem = channel(cells, R"toml(
      physics = { mach = 0.25 }
      time = { end = 0.1, dt = 1 }
      [initial]
      project_velocity = false
      velocity = [0, "1e-6*sin(2*pi*y)", 0]
      pressure = "1e-6*sin(2*pi*y)/mach"
      density = "1 + 1e-6*sin(2*pi*y)*mach"
    )toml");
    problem.time.dt = 0.2 / cells;
    return largest_error(run_to_end(problem), problem, "u_y",
                         [](auto, auto y, auto) { return 1e-6 * std::sin(2 * pi * (y - 0.4)); });
  };
  EXPECT_TRUE(has_order(2, error(32), error(64)));
}

}  // namespace
}  // namespace sotto
