// The Orszag-Tang vortex at Ma = 0.1 with grid.order = 4.

#include <fmt/format.h>

#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::fourth_order {
namespace {

Run vortex(const Laboratory& lab, const std::string& grid, int cells, const Settings& settings) {
  return lab.run(fmt::format("{}{}", grid, cells), "orszag-tang",
                 set("grid.order", 4) + set("physics.mach", 0.1) + square_grid(cells) +
                     without_potential() + settings);
}

/// While the flow is smooth, the differences between grids fall as the error does.
void check_order(Laboratory& lab, const std::string& grid, const Settings& cells) {
  std::vector<double> energies;
  Conservation kept{};
  for (const int count : lab.short_or_full({16, 32, 64}, {32, 64, 128})) {
    const Run run = vortex(lab, grid, count, cells + time_span(0.05, 0.0025));
    energies.push_back(run.last().magnetic_energy);
    kept = conservation_of(run);
  }
  lab.check(grid + ": order in M at t = 0.05",
            observed_order(energies[0] - energies[1], energies[1] - energies[2]), order(4),
            source::theory);
  lab.check(grid + ": mass", kept.mass, round_off(), source::identity);
  lab.check(grid + ": dynamic energy", kept.dynamic_energy, round_off(), source::identity);
  lab.check(grid + ": div B", kept.field_divergence, round_off_in_derivative(), source::identity);
}

void conduct(Laboratory& lab) {
  check_order(lab, "uniform", {});
  check_order(lab, "stretched", stretched(2));
  if (!lab.full()) return;
  const Run run = vortex(lab, "sheets", 96, time_span(0.3, 0.001));
  lab.check("96^2, t = 0.3: K", run.last().kinetic_energy, within_percent(0.02, 0.2422371),
            source::spectral);
  lab.check("96^2, t = 0.3: <j^2>", run.last().mean_square_current, within_percent(0.1, 288.8531),
            source::spectral);
}

}  // namespace

Study study() {
  return {"fourth-order", "the Orszag-Tang vortex at Ma = 0.1, with wide stencils", conduct};
}

}  // namespace sotto::verify::fourth_order
