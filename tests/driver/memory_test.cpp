#include <Kokkos_Core.hpp>
#include <cstring>

#include "mesh/index.hpp"
#include "support/cases.hpp"
#include "support/probes.hpp"

namespace sotto {
namespace {

/// Counts what Kokkos allocates while it lives.
class Allocations {
 public:
  Allocations() {
    bytes = 0;
    Kokkos::Tools::Experimental::set_allocate_data_callback(note);
  }
  ~Allocations() { Kokkos::Tools::Experimental::set_allocate_data_callback(nullptr); }
  Allocations(const Allocations&) = delete;
  Allocations& operator=(const Allocations&) = delete;

  static inline double bytes = 0;

 private:
  static void note(Kokkos::Profiling::SpaceHandle /*space*/, const char* label,
                   const void* /*address*/, std::uint64_t size) {
    // On a GPU, Kokkos grows its own room for reductions when it first meets a larger one.
    if (std::strstr(label, "InternalScratch") == nullptr) bytes += size;
  }
};

/// From the leanest problem to those that need every field and solver.
std::vector<Case> cases_on(int dimensions, const std::string& cells) {
  const Case lean =
      stirred_box(dimensions, {cells, "physics.reynolds=inf", "physics.magnetic_reynolds=inf"});
  Case full = enclosed(
      stiff_box(dimensions, {cells, "physics.viscosity=T", "physics.conductivity=T",
                             "physics.evolve_potential=true", "forcing.gravity=['t', 0, 0]",
                             "forcing.body_force=[0, 't', 0]", "forcing.heat_source=t",
                             "solver.tolerance=1e-5"}),
      busy_wall());
  Case assembled = full;
  assembled.solver.krylov = Case::Krylov::bicgstab;
  assembled.physics.lorentz_force = Case::LorentzForce::vector_potential;
  Case clustered = full;
  clustered.time.steady = 1e-6;
  clustered.initial.pressure = 0;
  for (int axis = 0; axis < dimensions; ++axis) {
    clustered.grid[axis].map.reset();
    clustered.grid[axis].ratio = 100;
  }
  Overrides research = everything_for_research();
  research.push_back(cells);
  if (dimensions == 2) return {lean, full, assembled, clustered};
  return {lean, full, assembled, clustered, stirred_box(dimensions, research)};
}

TEST(Memory, AStepAllocatesNothing) {
  for (const Case& problem : cases_on(3, "grid.cells=[8, 7, 6]")) {
    const Allocations watch;
    Simulation simulation(problem);
    ASSERT_GT(Allocations::bytes, 0);
    Allocations::bytes = 0;
    for (int step = 0; step < 10; ++step) {
      simulation.step();
      static_cast<void>(simulation.diagnostics());
    }
    EXPECT_EQ(Allocations::bytes, 0);
  }
}

TEST(Memory, TheEstimateCoversWhatIsAllocatedWithoutDoublingIt) {
  for (const auto& [dimensions, cells] : {std::pair{1, "grid.cells=[5000]"},
                                          {2, "grid.cells=[127, 90]"},
                                          {2, "grid.cells=[2, 2000]"},
                                          {3, "grid.cells=[31, 24, 17]"}}) {
    int kind = 0;
    for (Case& problem : cases_on(dimensions, cells)) {
      SCOPED_TRACE(testing::Message() << cells << ", case " << kind++);
      if (problem.grid[0].cells == 2) problem.grid[0].ratio.reset();
      problem.initial = {};
      problem.initial.magnetic_field[2] = 1;
      problem.initial.pressure = 0;
      const Allocations watch;
      const Simulation simulation(problem);
      EXPECT_GE(Simulation::memory_needed(problem), Allocations::bytes);
      EXPECT_LT(Simulation::memory_needed(problem), 2 * Allocations::bytes + 4e6);
    }
  }
}

TEST(Memory, OffsetsDoNotOverflowPastTwoBillionCells) {
  constexpr int n = 2046;
  const Box box{padded_layout(3, {n, n, n}), {0, 0, 0}, {n, n, n}};
  const Index<3> last{&box.layout, n - 1, n - 1, n - 1, box.layout.offset(n - 1, n - 1, n - 1)};
  EXPECT_EQ(box.size(), 8564793336);
  EXPECT_EQ(up(X{}, up(Y{}, up(Z{}, last))).offset, box.layout.size - 2);
  EXPECT_GT(box.layout.size, box.size());
}

}  // namespace
}  // namespace sotto
