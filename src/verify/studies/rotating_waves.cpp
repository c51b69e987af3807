#include <fmt/format.h>

#include <cmath>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::rotating_waves {
namespace {

/// After one period the exact wave is where it began.
void check(Laboratory& lab, const std::string& name, double field, double branch) {
  std::vector<double> errors;
  double drift = 0;
  for (const int cells : lab.short_or_full({24, 48}, {32, 64, 128})) {
    Run run = lab.start(
        fmt::format("{}{}", name, cells), "rotating-wave",
        set("constants.B", field) + set("constants.branch", branch) + square_grid(cells) +
            stretched(2) +
            set("time.dt", fmt::format("2*pi/(abs(omega) < 1 ? 12 : 2)/abs(omega)/{}", cells)));
    const std::vector<std::string> names{"u_x", "u_y", "u_z", "B_x", "B_y", "B_z"};
    const Values first = values_of(run, names);
    lab.finish(run);
    errors.push_back(root_mean_square(difference(values_of(run, names), first)));
    drift = larger(drift, largest(run.history(), [](const Diagnostics& row) {
                     return row.column("energy_supplied");
                   }));
  }
  lab.check(name + ": order of the error", observed_order(errors), order(2), source::exact);
  lab.check(name + ": work of the Coriolis force", drift, round_off(), source::identity);
}

void conduct(Laboratory& lab) {
  check(lab, "inertial", 0, 1);
  check(lab, "fast", 1, 1);
  check(lab, "slow", 1, -1);
}

}  // namespace

Study study() { return {"rotating-waves", "inertial and magneto-Coriolis waves", conduct}; }

}  // namespace sotto::verify::rotating_waves
