#include <fmt/format.h>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::rayleigh_taylor {
namespace {

/// The fastest rate s of (rho w')' - k^2 rho w + k^2 rho' w / s^2 = 0 between walls at -1 and 1,
/// for the shipped profile. Power iteration finds it, on a grid far finer than the run's.
double linear_rate(double thickness) {
  constexpr int points = 8000;
  constexpr double h = 2.0 / points;
  constexpr double k2 = 4 * pi * pi;
  const auto density = [&](double point) { return 2 + std::tanh((point * h - 1) / thickness); };
  Values w(points + 1, 1.0);
  Values carry(points + 1);
  double square_rate = 1;
  for (int round = 0; round < 60; ++round) {
    w.front() = w.back() = 0;
    for (int n = 1; n < points; ++n) {
      const double below = density(n - 0.5) / (h * h);
      const double above = density(n + 0.5) / (h * h);
      const double pivot = below + above + k2 * density(n) - below * carry[n - 1];
      carry[n] = above / pivot;
      w[n] = (k2 * h * (above - below) * w[n] / square_rate + below * w[n - 1]) / pivot;
    }
    for (int n = points - 1; n > 0; --n) w[n] += carry[n] * w[n + 1];
    square_rate = largest_magnitude(w);
  }
  return std::sqrt(square_rate);
}

void check_growth(Laboratory& lab) {
  Run run = lab.start("linear", "rayleigh-taylor",
                      set("constants.dent", 1e-8) + set("grid.y", "[-1, 1]") + time_span(4, 0.04) +
                          set("grid.cells", lab.full() ? "[64, 256]" : "[32, 128]"));
  run.advance_to(3);
  const double before = run.last().kinetic_energy;
  lab.finish(run);
  lab.check("linear growth rate", std::log(run.last().kinetic_energy / before) / 2,
            within_percent(2, linear_rate(run.problem().constants.at("thickness"))),
            source::theory);
}

void conduct(Laboratory& lab) {
  check_growth(lab);
  const Run run = lab.run("plumes", "rayleigh-taylor",
                          set("grid.cells", lab.full() ? "[64, 256]" : "[32, 128]"));
  lab.check("least density",
            1 / largest(run.history(), [](const Diagnostics& row) { return 1 / row.density_min; }),
            at_least(0.99), source::exact);
  lab.check("greatest density", largest(run.history(), &Diagnostics::density_max), at_most(3.03),
            source::exact);
  lab.check("drift of the energy with that of gravity, over K",
            drift(run, "energy_with_potential") / run.last().kinetic_energy, round_off(),
            source::identity);
}

}  // namespace

Study study() { return {"rayleigh-taylor", "heavy gas over light", conduct}; }

}  // namespace sotto::verify::rayleigh_taylor
