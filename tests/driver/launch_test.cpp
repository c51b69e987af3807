// What a step would cost a GPU, counted through the Kokkos Tools hooks.

#include <gtest/gtest.h>

#include <Kokkos_Core.hpp>
#include <iostream>

#include "sotto/profiler.hpp"
#include "sotto/simulation.hpp"
#include "support/cases.hpp"

namespace sotto {
namespace {

TEST(Launches, AStepCopiesNothingBetweenHostAndDevice) {
  static int copies = 0;
  for (const Case& problem : {stirred_box(3), enclosed(stiff_box(2), free_slip_wall())}) {
    Simulation simulation(problem);
    copies = 0;
    Kokkos::Tools::Experimental::set_begin_deep_copy_callback(
        [](auto... /*from and to*/) { ++copies; });
    for (int step = 0; step < 3; ++step) simulation.step();
    static_cast<void>(simulation.diagnostics());
    const int while_stepping = copies;
    static_cast<void>(simulation.field("density"));
    Kokkos::Tools::Experimental::set_begin_deep_copy_callback(nullptr);
    EXPECT_EQ(while_stepping, 0);
    EXPECT_EQ(copies, 1);
  }
}

TEST(Launches, AnIterationTakesFourReductions) {
  Simulation simulation(flow_of("orszag-tang-3d", {"grid.cells=[24,24,24]", "physics.mach=1e-3"}));
  for (int step = 0; step < 3; ++step) simulation.step();
  const Profiler profiler;
  const StepReport report = simulation.step();
  std::int64_t launches = 0;
  std::int64_t reductions = 0;
  for (const Profiler::Entry& entry : profiler.entries()) {
    if (entry.kind != Profiler::Entry::Kind::region) launches += entry.calls;
    if (entry.kind == Profiler::Entry::Kind::reduction) reductions += entry.calls;
  }
  std::cout << report.iterations << " iterations, " << report.krylov_iterations
            << " Krylov iterations, " << launches << " launches, " << reductions << " reductions\n";
  // Energy, Krylov, correction and Faraday; three for each further Krylov iteration; and the step's
  // own.
  constexpr int per_step = 18;
  EXPECT_LE(reductions,
            4 * report.iterations + 3 * (report.krylov_iterations - report.iterations) + per_step);
  EXPECT_LE(launches, 150 * report.krylov_iterations);
}

}  // namespace
}  // namespace sotto
