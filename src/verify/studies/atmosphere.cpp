#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::atmosphere {
namespace {

void conduct(Laboratory& lab) {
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

}  // namespace

Study study() { return {"atmosphere", "a stratified gas stays at rest", conduct}; }

}  // namespace sotto::verify::atmosphere
