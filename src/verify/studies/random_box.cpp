// Section 5.1 of the paper. Where it gives an order of magnitude, the bound is ten times that.

#include <fmt/format.h>

#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::random_box {
namespace {

Settings box(const Laboratory& lab, double dt) {
  return time_span(lab.full() ? 10 : 1, dt) + without_potential();
}

void check_invariants(Laboratory& lab, const std::string& grid, const Conservation& errors) {
  lab.check(grid + ": mass", errors.mass, round_off(), source::identity);
  lab.check(grid + ": mean field", errors.mean_field, round_off(), source::identity);
  lab.check(grid + ": total energy", errors.total_energy, round_off(), source::identity);
  lab.check(grid + ": dynamic energy", errors.dynamic_energy, round_off(), source::identity);
  lab.check(grid + ": entropy", errors.entropy, at_most(1e-3), source::paper);
  lab.check(grid + ": mass residual", errors.mass_residual, round_off_in_derivative(),
            source::identity);
  lab.check(grid + ": max div B", errors.field_divergence, round_off_in_derivative(),
            source::identity);
}

void vary_time_step(Laboratory& lab, const Conservation& at_usual_step) {
  Series series{{"dt", "total_energy", "dynamic_energy"},
                {{0.01, at_usual_step.total_energy, at_usual_step.dynamic_energy}}};
  for (const double dt : lab.short_or_full({0.05}, {0.002, 0.005, 0.02, 0.05})) {
    // The paper steadies its longest step with a pressure shift.
    const Settings shift = set("time.pressure_shift", dt == 0.05 ? 0.002 : 0);
    const Conservation errors =
        conservation_of(lab.run(fmt::format("dt{}", dt), "random-box", box(lab, dt) + shift));
    lab.check(fmt::format("dt = {}: dynamic energy", dt), errors.dynamic_energy, round_off(),
              source::identity);
    series.rows.push_back({dt, errors.total_energy, errors.dynamic_energy});
  }
  lab.archive().save_series("time-steps", series);
}

void conduct(Laboratory& lab) {
  const Conservation uniform = conservation_of(lab.run("uniform", "random-box", box(lab, 0.01)));
  lab.check("uniform: momentum", uniform.momentum, round_off(), source::identity);
  check_invariants(lab, "uniform", uniform);

  // The small cells of this grid gather faster eddies, which at the case's own Mach number would
  // pass the speed of sound.
  const Run run =
      lab.run("stretched", "random-box", box(lab, 0.01) + stretched(3) + set("physics.mach", 0.1));
  const double mach = largest(run.history(), [](const Diagnostics& row) { return row.max_mach; });
  lab.check("stretched: local Mach number", mach, at_most(1), source::control);
  const Conservation uneven = conservation_of(run);
  lab.check("stretched: momentum, which is not conserved", uneven.momentum, between(1e-3, 0.1),
            source::paper);
  check_invariants(lab, "stretched", uneven);

  vary_time_step(lab, uniform);
}

}  // namespace

Study study() { return {"random-box", "conservation errors of ideal random fields", conduct}; }

}  // namespace sotto::verify::random_box
