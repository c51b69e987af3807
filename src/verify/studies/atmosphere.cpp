#include <fmt/format.h>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::atmosphere {
namespace {

void check_shallow(Laboratory& lab) {
  Run run = lab.start("at-rest", "atmosphere");
  double speed = 0;
  while (!run.simulation().finished()) {
    run.advance_to(run.last().time + run.problem().time.dt.value());
    speed = larger(speed, largest_magnitude(values_of(run, {"velocity_x", "velocity_y"})));
  }
  lab.check("largest velocity in 1000 steps", speed, at_most(1e-12), source::identity);
  lab.check("density at the bottom over that at the top",
            run.last().density_max / run.last().density_min, at_least(2), source::control);
}

void check_deep(Laboratory& lab, const std::string& name, double mach, const Settings& profile) {
  const Run run = lab.run(name, "deep-atmosphere",
                          set("constants.amplitude", 0) + set("grid.cells", "[4, 96]") +
                              set("physics.mach", mach) + time_span(50, 0.05) + profile);
  const std::string label = fmt::format("15 scale heights, {}, Ma = {}: ", name, mach);
  lab.check(label + "largest Mach number in 1000 steps",
            largest(run.history(), &Diagnostics::max_mach), at_most(1e-9), source::identity);
  lab.check(label + "ln of the density contrast",
            std::log(run.last().density_max / run.last().density_min), within_percent(2, 15),
            source::exact);
}

/// Both layers start with the same vortices.
void check_cost(Laboratory& lab) {
  const Settings stirred =
      set("initial.velocity", "[0, 0, 0]") + set("grid.cells", "[16, 48]") + time_span(4, 0.2) +
      set("initial.stream_function", "0.05*(sin(k*x)*sin(m*y) + cos(2*k*x)*sin(3*m*y))");
  const Run deep = lab.run("stirred", "deep-atmosphere", stirred);
  const Run level = lab.run("stirred-weightless", "deep-atmosphere",
                            stirred + set("forcing.gravity", "[0, 0, 0]"));
  lab.check("iterations in a stirred deep layer, over those without gravity",
            iterations_of(deep) / iterations_of(level), at_most(2), source::control);
}

void conduct(Laboratory& lab) {
  check_shallow(lab);
  check_deep(lab, "isothermal", 1, {});
  check_deep(lab, "stretched", 1e-3,
             set("grid.y_ratio", 5) +
                 set("forcing.gravity", "[0, \"-(1.5 - y/depth)/(gamma*mach^2)\", 0]"));
  check_deep(lab, "entropy", 1e-8, set("initial.entropy", "(gamma - 1)*y"));
  check_cost(lab);
}

}  // namespace

Study study() { return {"atmosphere", "a stratified gas stays at rest", conduct}; }

}  // namespace sotto::verify::atmosphere
