// The vortex is steady, so its change is error. Compressibility should add only about Ma^2 to it.

#include <fmt/format.h>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::gresho_vortex {
namespace {

double relative_change(const Laboratory& lab, double mach) {
  Run run = lab.start(fmt::format("mach{}", mach), "gresho-vortex", set("physics.mach", mach));
  const Values initial = values_of(run, {"u_x", "u_y"});
  lab.finish(run);
  return root_mean_square(difference(values_of(run, {"u_x", "u_y"}), initial)) /
         root_mean_square(initial);
}

void conduct(Laboratory& lab) {
  const double incompressible = relative_change(lab, 0);
  lab.check("Ma = 0: relative change in velocity", incompressible, rounds_to("0.0532"),
            source::numpy);
  for (const double mach :
       lab.short_or_full({0.1, 1e-3, 1e-6, 1e-10}, {0.1, 0.01, 1e-3, 1e-4, 1e-6, 1e-8, 1e-10})) {
    const double change = relative_change(lab, mach);
    if (mach == 0.1) {
      lab.check("Ma = 0.1: relative change in velocity", change, rounds_to("0.0533"),
                source::numpy);
    }
    lab.check(fmt::format("Ma = {}: difference from that at Ma = 0", mach),
              std::abs(change - incompressible), at_most(std::max(mach * mach, round_off().high)),
              source::theory);
  }
}

}  // namespace

Study study() { return {"gresho-vortex", "one error and one time step at every Ma", conduct}; }

}  // namespace sotto::verify::gresho_vortex
