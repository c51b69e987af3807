#include <fmt/format.h>

#include <cmath>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::salt_fingers {
namespace {

/// The positive root of the dispersion relation between free plates.
double exact_rate(const Case& problem) {
  const auto constant = [&](const char* name) { return problem.constants.at(name); };
  const double prandtl = problem.physics.prandtl;
  const double a2 = constant("a") * constant("a");
  const double k2 = a2 + pi * pi;
  double low = 0;
  double high = 1e4;
  while (high - low > 1e-9) {
    const double rate = (low + high) / 2;
    const double buoyancy =
        constant("Ra_salt") / (rate + constant("tau") * k2) - constant("Ra_heat") / (rate + k2);
    (prandtl * a2 * buoyancy > (rate + prandtl * k2) * k2 ? low : high) = rate;
  }
  return low;
}

void conduct(Laboratory& lab) {
  const Run run = lab.run(
      "linear", "salt-fingers",
      set("constants.seed", 1e-7) + set("grid.cells", lab.full() ? "[32, 96]" : "[16, 32]"));
  lab.check("growth rate", last_growth_rate(run, &Diagnostics::kinetic_energy),
            within_percent(1, exact_rate(run.problem())), source::exact);
  lab.check("salt, less what was supplied",
            largest(run.history(),
                    [](const Diagnostics& row) {
                      return row.column("salt_total") - row.column("salt_supplied") - 0.5;
                    }),
            round_off(), source::identity);
}

}  // namespace

Study study() { return {"salt-fingers", "the onset of double diffusion", conduct}; }

}  // namespace sotto::verify::salt_fingers
