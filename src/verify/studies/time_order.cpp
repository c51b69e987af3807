// On a fixed grid, the change from halving the step shrinks as the error in time does.

#include <fmt/format.h>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::time_order {
namespace {

constexpr double end = 0.1;

Settings flow(const Laboratory& lab) {
  return square_grid(lab.full() ? 32 : 16) + stretched(2) + set("physics.reynolds", 100) +
         set("physics.magnetic_reynolds", 100);
}

Values state_of(const Run& run) {
  return values_of(run, {"density", "temperature", "u_x", "u_y", "B_x", "B_y", "A_z"});
}

void check_order(Laboratory& lab, const std::string& scheme, double mach, int nominal) {
  const std::string name = fmt::format("{}-mach{}", scheme, mach);
  Series series{{"dt", "change"}};
  Values changes;
  Values coarser;
  for (const int steps : lab.short_or_full({50, 100, 200}, {25, 50, 100, 200, 400})) {
    const double dt = end / steps;
    const Values state = state_of(lab.run(
        fmt::format("{}-steps{}", name, steps), "orszag-tang",
        flow(lab) + set("time.scheme", scheme) + set("physics.mach", mach) + time_span(end, dt)));
    if (!coarser.empty()) {
      changes.push_back(root_mean_square(difference(state, coarser)));
      series.rows.push_back({2 * dt, changes.back()});
    }
    coarser = state;
  }
  lab.check(fmt::format("{}, Ma = {}: order", scheme, mach), observed_order(changes),
            order(nominal), source::theory);
  lab.archive().save_series(name, series);
}

/// The Womersley number only changes the unit of time, here by Wo^2 / Re = 4.
void check_womersley(Laboratory& lab) {
  const Run plain = lab.run("plain", "orszag-tang", flow(lab) + time_span(end, end / 25));
  const Run slowed =
      lab.run("womersley", "orszag-tang",
              flow(lab) + set("physics.womersley", 20) + time_span(4 * end, 4 * end / 25));
  lab.check("Wo^2 = 4 Re: difference, at four times the time",
            largest_magnitude(difference(state_of(slowed), state_of(plain))), round_off(),
            source::identity);
}

void conduct(Laboratory& lab) {
  check_order(lab, "midpoint", 0.5, 2);
  check_order(lab, "midpoint", 0, 2);
  check_order(lab, "implicit-euler", 0.5, 1);
  check_womersley(lab);
}

}  // namespace

Study study() { return {"time-order", "convergence in time on a stretched grid", conduct}; }

}  // namespace sotto::verify::time_order
