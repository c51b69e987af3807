#include <fmt/format.h>

#include "case/support.hpp"
#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

Case still_square(const Overrides& changes) {
  return parse_case(R"toml(
    physics = { mach = 0.1, reynolds = 10, magnetic_reynolds = 10 }
    grid = { cells = [12, 10] }
    time = { end = 1, dt = 0.01 }
  )toml",
                    changes);
}

testing::AssertionResult cannot_start(const Case& problem, const std::string& part) {
  return refused([&] { const Simulation simulation(problem); }, part);
}

TEST(InitialState, BalancedPressureConvergesToTheExactOne) {
  const auto error = [](int cells) {
    const Case problem = stretched(flow_of(
        "taylor-vortex", {"initial.pressure=balanced", fmt::format("grid.cells={0}x{0}", cells)}));
    return largest_error(Simulation(problem), problem, "pressure", [](auto x, auto y, auto) {
      return -(std::cos(4 * pi * x) + std::cos(4 * pi * y)) / 4 +
             std::pow(std::cos(2 * pi * x) * std::cos(2 * pi * y), 2) - 0.25;
    });
  };
  EXPECT_TRUE(has_order(2, error(32), error(64)));
}

TEST(InitialState, BalancedPressureDoesNotDependOnTheLinearSolver) {
  EXPECT_TRUE(same_fields(Simulation(stirred_box(3)),
                          Simulation(stirred_box(3, {"solver.krylov=bicgstab"})), 1e-12));
}

TEST(InitialState, ABalancedAtmosphereStaysAtRest) {
  for (const double mach : {0.0, 1e-3, 0.5}) {
    Case problem = stretched(still_square({"forcing.gravity=[0, -2, 0]", "physics.prandtl=inf",
                                           "initial.temperature=1 + 0.5*y", "time.end=10"}));
    problem.physics.mach = mach;
    const Simulation simulation = run_to_end(enclosed(problem));
    EXPECT_EQ(simulation.steps(), 1000);
    for (const char* name : {"u_x", "u_y"}) {
      EXPECT_LT(largest_error(simulation, problem, name, [](auto...) { return 0; }), 1e-12) << mach;
    }
    EXPECT_LT(largest_error(simulation, problem, "temperature",
                            [](auto, auto y, auto) { return 1 + 0.5 * y; }),
              1e-12);
  }
}

TEST(InitialState, APressureThatCannotBeBalancedIsReported) {
  const Overrides deep{"physics.mach=1", "forcing.gravity=[0, -9, 0]", "initial.temperature=1",
                       "physics.face_means=paper"};
  EXPECT_TRUE(cannot_start(enclosed(still_square(deep)), "could not be balanced"));
}

TEST(InitialState, ProjectionRemovesAGradientAndSaysSo) {
  for (const auto& [key, field] : {std::pair{"velocity", "u_x"}, {"magnetic_field", "B_x"}}) {
    const Case problem =
        still_square({fmt::format("initial.{}=['cos(2*pi*y) + 0.25*cos(2*pi*x)', 0, 0]", key)});
    Notes notes;
    const Simulation simulation(problem, notes.sink());
    EXPECT_EQ(notes.containing("made divergence-free, which changed it by up to 0.25"), 1) << key;
    EXPECT_LT(largest_error(simulation, problem, field,
                            [](auto, auto y, auto) { return std::cos(2 * pi * y); }),
              1e-14);
  }
}

TEST(InitialState, SolenoidalFieldsPassWithoutANote) {
  Notes notes;
  const Simulation vortex(stretched(load_case("orszag-tang")), notes.sink());
  const Simulation box(enclosed(stirred_box(3)), notes.sink());
  EXPECT_EQ(notes.containing(""), 0);
}

TEST(InitialState, VelocityIsKeptAsGivenOnRequest) {
  const Case problem =
      still_square({"initial.velocity=['sin(2*pi*x)', 0, 0]", "initial.project_velocity=false"});
  EXPECT_LT(largest_error(Simulation(problem), problem, "u_x",
                          [](auto x, auto, auto) { return std::sin(2 * pi * x); }),
            1e-15);
}

TEST(InitialState, RandomFieldsHaveTheirSizeAndFollowTheSeed) {
  const auto box = [](int seed) {
    return Simulation(flow_of(
        "random-box",
        {fmt::format("initial.random={{seed = {}, velocity = 0.5, magnetic_field = 2}}", seed)}));
  };
  const Diagnostics row = box(1).diagnostics();
  EXPECT_NEAR(row.kinetic_energy, 1.5 * 0.25, 1e-14);
  EXPECT_NEAR(row.magnetic_energy, 1.5 * 4, 1e-13);
  EXPECT_LT(std::abs(row.cross_helicity), 0.3);
  EXPECT_TRUE(same_fields(box(1), box(1), 0));
  EXPECT_FALSE(same_fields(box(1), box(2), 0.1));
}

TEST(InitialState, ImpossibleStatesAreRefusedWithTheirKey) {
  EXPECT_TRUE(cannot_start(still_square({"initial.density=x - 0.5"}),
                           "initial.density must be positive, but is -0.458333 in cell (0, "));
  EXPECT_TRUE(cannot_start(still_square({"initial.temperature=y - 0.5"}),
                           "initial.temperature must be positive"));
  EXPECT_TRUE(
      cannot_start(still_square({"initial.pressure=-100*x"}), "initial.pressure is too low"));
  EXPECT_TRUE(cannot_start(still_square({"initial.stream_function=10*cos(2*pi*x)*cos(2*pi*y)"}),
                           "as balanced, is too low"));
  EXPECT_TRUE(cannot_start(still_square({"initial.velocity=['1/x', 0, 0]"}),
                           "initial.velocity: the formula gives inf at x = 0"));
  EXPECT_TRUE(cannot_start(still_square({"physics.viscosity=T - 2"}), "physics.viscosity"));
}

TEST(InitialState, FlowThroughAWallIsRefused) {
  for (const char* flow :
       {"initial.velocity=[1, 0, 0]", "initial.velocity=[0, 'y^2', 0]",
        "initial.velocity=['1e-3*(1 - x)', 0, 1]", "initial.stream_function=x*y"}) {
    EXPECT_TRUE(cannot_start(enclosed(still_square({flow})), "passes through a wall")) << flow;
  }
}

TEST(InitialState, ANetFluxThroughTheWallsIsRefused) {
  EXPECT_TRUE(cannot_start(enclosed(still_square({"initial.magnetic_field=['x', 0, 0]"})),
                           "net flux out of the box is 1 "));
  const Simulation balanced(enclosed(still_square({"initial.magnetic_field=['x', '-y', 0]"})));
  EXPECT_LT(balanced.diagnostics().max_div_B, 1e-13);
}

TEST(InitialState, AWallTemperatureBelowZeroIsRefused) {
  Case::Wall wall;
  wall.temperature = "x - 0.5";
  EXPECT_TRUE(cannot_start(enclosed(still_square({}), wall), "boundary.x_low.temperature"));
}

TEST(InitialState, ProjectionReachesRoundOffOnStronglyStretchedGrids) {
  for (const double ratio : {1e3, 1e6}) {
    for (const double strength : {1.0, 1e-40}) {
      Case problem = enclosed(still_square(
          {"grid.cells=32x32", "physics.mach=0", "initial.velocity=['sin(pi*x)*y', 0, 0]",
           fmt::format("initial.magnetic_field=['{}*sin(pi*x)*y', 0, 0]", strength)}));
      problem.grid[0].ratio = problem.grid[1].ratio = ratio;
      const Simulation simulation(problem);
      const double narrowest = problem.grid[0].faces({})[1];
      EXPECT_LT(simulation.diagnostics().max_div_B * narrowest, 2e-15 * strength) << ratio;
      EXPECT_LT(simulation.diagnostics().pressure_work_max * narrowest, 2e-15) << ratio;
      EXPECT_TRUE(simulation.warnings().empty()) << ratio;
    }
  }
}

TEST(InitialState, APotentialMaySlopeAlongADirectionWithOneCell) {
  const Case plane = still_square({"initial.vector_potential=['3*z', '-z', 'y']"});
  const Diagnostics row = Simulation(plane).diagnostics();
  EXPECT_NEAR(row.flux[0], 2, 1e-14);
  EXPECT_NEAR(row.flux[1], 3, 1e-14);
  const Case line = still_square({"grid.cells=1x8", "initial.stream_function=sin(2*pi*y)/9 - 2*x"});
  EXPECT_NEAR(Simulation(line).diagnostics().momentum[1], 2, 1e-14);

  EXPECT_TRUE(Simulation(plane).warnings().empty());
  EXPECT_EQ(Simulation(still_square({"initial.stream_function=y*sin(2*pi*z)"})).warnings().size(),
            1);

  for (const char* curved : {"sin(2*pi*z)", "(z - 0.5)^2", "z*sin(2*pi*x)"}) {
    EXPECT_TRUE(
        cannot_start(still_square({fmt::format("initial.vector_potential=[0, '{}', 0]", curved)}),
                     "varies along a direction that has one cell"));
  }
}

TEST(InitialState, AFieldIsAppliedAlikeByComponentsAndByPotential) {
  Case::Wall wall;
  wall.magnetic = Case::Wall::Magnetic::pseudo_vacuum;
  const auto result = [&](const Overrides& field) {
    Case problem = stretched(enclosed(still_square(field), wall));
    problem.time.end = 0.1;
    return run_to_end(problem);
  };
  EXPECT_TRUE(same_fields(result({"initial.magnetic_field=['1 + y', 'x', 2]"}),
                          result({"initial.magnetic_field=[0.5, 0, 0]",
                                  "initial.vector_potential=['-y', 'x - z/2', '(y^2 - x^2)/2']"}),
                          1e-10));
}

TEST(InitialState, APotentialWithNoFieldAlongTheWallsAppliesNone) {
  Case::Wall wall;
  wall.magnetic = Case::Wall::Magnetic::pseudo_vacuum;
  Notes notes;
  const Simulation simulation(
      enclosed(still_square({"initial.vector_potential=[0, 0, 'cos(pi*x)*cos(2*pi*y)/9']"}), wall),
      notes.sink());
  EXPECT_EQ(notes.containing("applied"), 0);
}

TEST(InitialState, NoiseIsAsStrongInNarrowCellsAsInWideOnes) {
  Case problem = enclosed(
      still_square({"grid.cells=256x64", "physics.mach=0", "initial.random.velocity=0.1"}));
  problem.grid[1].ratio = 100;
  const Simulation simulation(problem);
  const std::array fields{simulation.field("u_x"), simulation.field("u_y"),
                          simulation.field("u_z")};
  for (int row = 1; row < 63; ++row) {
    double sum = 0;
    for (const Array& u : fields) {
      for (int i = 0; i < 256; ++i) sum += u(i, row, 0) * u(i, row, 0);
    }
    EXPECT_NEAR(std::sqrt(sum / (3 * 256)), 0.1, 0.015) << row;
  }
}

TEST(InitialState, ASeedKeepsItsValuesOnAUniformGrid) {
  const Simulation simulation(still_square({"initial.random={ seed = 5, velocity = 1 }"}));
  EXPECT_NEAR(simulation.field("u_x")(3, 4, 0), -0.4460573616450841, 1e-14);
  EXPECT_NEAR(simulation.field("u_z")(3, 4, 0), 0.9126073943444805, 1e-14);
}

}  // namespace
}  // namespace sotto
