#include <fmt/format.h>

#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::vortex_outlet {
namespace {

/// In the frame of the stream, whose speed is 1.
double vortex_energy(const Diagnostics& row) {
  return row.kinetic_energy - row.momentum[0] + row.mass / 2;
}

void conduct(Laboratory& lab) {
  for (const bool liquid : {true, false}) {
    const char* fluid = liquid ? "liquid" : "gas";
    const Run run = lab.run(fluid, "vortex-outlet",
                            set("physics.fluid", fluid) + set("physics.mach", liquid ? 0 : 0.01) +
                                set("grid.cells", lab.full() ? "[96, 64]" : "[60, 40]"));
    lab.check(fmt::format("{}: share of the vortex's energy that stays", fluid),
              vortex_energy(run.last()) / vortex_energy(run.first()), at_most(0.01),
              source::theory);
    const auto imbalance = [&](const Diagnostics& row) {
      return row.dynamic_energy - row.column("energy_supplied") - run.first().dynamic_energy;
    };
    lab.check(fmt::format("{}: energy less what has crossed", fluid),
              largest(run.history(), imbalance), round_off(), source::identity);
  }
}

}  // namespace

Study study() { return {"vortex-outlet", "an outlet lets a vortex go", conduct}; }

}  // namespace sotto::verify::vortex_outlet
