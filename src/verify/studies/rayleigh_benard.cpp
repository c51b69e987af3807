#include <fmt/format.h>

#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::rayleigh_benard {
namespace {

struct Onset {
  double rayleigh, wavenumber;
};

/// Chandrasekhar's, for free-slip walls.
Onset predicted_onset(double q) {
  Onset least{infinity, 0};
  for (int step = 1000; step < 10000; ++step) {
    const double a = step / 1000.0;
    const double k2 = pi * pi + a * a;
    const double rayleigh = k2 * (k2 * k2 + pi * pi * q) / (a * a);
    if (rayleigh < least.rayleigh) least = {rayleigh, a};
  }
  return least;
}

/// Of the slowest mode, once the others have died away. Implicit Euler keeps a rate's sign.
double growth_rate(const Laboratory& lab, double q, double wavenumber, double rayleigh) {
  const Run run = lab.run(fmt::format("Q{}-Ra{:.0f}", q, rayleigh), "rayleigh-benard",
                          set("constants.Q", q) + set("constants.a", wavenumber) +
                              set("constants.Ra", rayleigh) + square_grid(lab.full() ? 64 : 32) +
                              time_span(20, 0.5) + set("time.scheme", "implicit-euler") +
                              set("solver.tolerance", 1e-7));
  return last_growth_rate(run, &Diagnostics::kinetic_energy);
}

void conduct(Laboratory& lab) {
  for (const double q : {0, 100}) {
    const auto [expected, wavenumber] = predicted_onset(q);
    const double low = 0.95 * expected;
    const double high = 1.05 * expected;
    const double decay = growth_rate(lab, q, wavenumber, low);
    const double growth = growth_rate(lab, q, wavenumber, high);
    lab.check(fmt::format("Q = {}: Rayleigh number at onset", q),
              low + (high - low) * decay / (decay - growth), within_percent(1, expected),
              source::theory);
  }
}

}  // namespace

Study study() {
  return {"rayleigh-benard", "the onset of convection in a vertical field", conduct};
}

}  // namespace sotto::verify::rayleigh_benard
