#include <fmt/format.h>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::smooth_dissipation {
namespace {

/// Of the kinetic and the magnetic energy at t = 0.3.
double vortex_error(const Laboratory& lab, int cells) {
  const Run run = lab.run(fmt::format("orszag-tang-cells{}", cells), "orszag-tang",
                          with_dissipation() + without_potential() + square_grid(cells) +
                              set("physics.mach", 0.1) + time_span(0.3, 0.15 / cells));
  return std::abs(run.last().kinetic_energy - 0.2422371) +
         std::abs(run.last().magnetic_energy - 0.5701678);
}

double gresho_loss(const Laboratory& lab, double mach, int cells) {
  const Run run = lab.run(fmt::format("gresho-mach{}-cells{}", mach, cells), "gresho-vortex",
                          with_dissipation() + square_grid(cells) + set("physics.mach", mach) +
                              time_span(1, 0.4 / cells));
  return 1 - run.last().kinetic_energy / run.first().kinetic_energy;
}

void conduct(Laboratory& lab) {
  const int cells = lab.full() ? 96 : 40;
  lab.check("Orszag-Tang: order of the error in K and M",
            observed_order(vortex_error(lab, cells), vortex_error(lab, 2 * cells)), at_least(1.8),
            source::spectral);

  const double loss = gresho_loss(lab, 0.1, 40);
  lab.check("Gresho, 40^2: share of the kinetic energy lost by t = 1", loss, between(1e-4, 0.05),
            source::control);
  lab.check("that at Ma = 1e-6, over that at 0.1", gresho_loss(lab, 1e-6, 40) / loss,
            within_percent(2, 1), source::theory);
  lab.check("its order", observed_order(loss, gresho_loss(lab, 0.1, 80)), at_least(1.8),
            source::theory);
}

}  // namespace

Study study() { return {"smooth-dissipation", "dissipation leaves resolved flow alone", conduct}; }

}  // namespace sotto::verify::smooth_dissipation
