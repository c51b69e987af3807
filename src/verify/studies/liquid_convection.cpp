#include <fmt/format.h>

#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::liquid_convection {
namespace {

struct Onset {
  double q, rayleigh, wavenumber;
};

/// Of the slowest mode, once the others have died away. Implicit Euler keeps a rate's sign, and the
/// onset does not depend on the Prandtl number.
double growth_rate(const Laboratory& lab, const Onset& onset, double factor) {
  const Run run =
      lab.run(fmt::format("Q{}-Ra{:.0f}", onset.q, factor * onset.rayleigh), "liquid-convection",
              set("constants.Q", onset.q) + set("constants.a", onset.wavenumber) +
                  set("constants.Ra", factor * onset.rayleigh) + set("constants.seed", 1e-4) +
                  set("physics.prandtl", 1) +
                  set("grid.cells", lab.full() ? "[96, 96]" : "[64, 48]") + time_span(0.5, 0.025) +
                  set("time.scheme", "implicit-euler") + set("solver.tolerance", 1e-8));
  return last_growth_rate(run, &Diagnostics::kinetic_energy);
}

void conduct(Laboratory& lab) {
  for (const Onset& onset :
       {Onset{0, 1707.76, 3.116}, Onset{100, 3757.23, 4.012}, Onset{1000, 17102.84, 5.814}}) {
    const double decay = growth_rate(lab, onset, 0.99);
    const double growth = growth_rate(lab, onset, 1.01);
    lab.check(fmt::format("Q = {}: Rayleigh number at onset", onset.q),
              onset.rayleigh * (0.99 + 0.02 * decay / (decay - growth)),
              within_percent(0.5, onset.rayleigh), source::chandrasekhar);
  }
}

}  // namespace

Study study() { return {"liquid-convection", "its onset between rigid plates", conduct}; }

}  // namespace sotto::verify::liquid_convection
