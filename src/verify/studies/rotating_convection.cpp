#include <fmt/format.h>

#include <cmath>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::rotating_convection {
namespace {

void check(Laboratory& lab, const std::string& plates, double expected, double wavenumber) {
  // Implicit Euler keeps a rate's sign.
  const auto rate = [&](double rayleigh) {
    const Run run = lab.run(
        fmt::format("{}-Ra{:.0f}", plates, rayleigh), "rotating-convection",
        set("constants.Ra", rayleigh) + set("constants.a", wavenumber) +
            set("constants.seed", 1e-5) + set("boundary.z_low.velocity", plates) +
            set("boundary.z_high.velocity", plates) +
            set("grid.cells", lab.full() ? "[24, 1, 128]" : "[16, 1, 64]") + time_span(1, 0.01) +
            set("time.scheme", "implicit-euler") + set("solver.tolerance", 1e-9));
    return last_growth_rate(run, &Diagnostics::kinetic_energy);
  };
  const double decay = rate(0.99 * expected);
  const double growth = rate(1.01 * expected);
  lab.check(plates + ": Rayleigh number at onset",
            expected * (0.99 + 0.02 * decay / (decay - growth)), within_percent(0.5, expected),
            source::chandrasekhar);
}

void conduct(Laboratory& lab) {
  check(lab, "no-slip", 4712.04, 4.785);
  check(lab, "free-slip", 5377.14, 5.698);
}

}  // namespace

Study study() { return {"rotating-convection", "the onset of convection at Ta = 1e4", conduct}; }

}  // namespace sotto::verify::rotating_convection
