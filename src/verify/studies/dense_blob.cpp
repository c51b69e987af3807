#include <fmt/format.h>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::dense_blob {
namespace {

void check_blob(Laboratory& lab, bool sharp, double ratio, bool dissipates) {
  const std::string shape = sharp ? "sharp" : "smooth";
  Settings settings = set("constants.ratio", ratio) + square_grid(lab.full() ? 48 : 24);
  if (!sharp) {
    settings = settings + set("initial.density",
                              "1 + (ratio - 1)*exp(-4*((x - 0.5)^2 + (y - 0.5)^2)/radius^2)");
  }
  if (!dissipates) settings = settings + set("physics.dissipation", "none");
  const Run run = lab.run(fmt::format("{}{}{}", shape, ratio, dissipates ? "-adaptive" : ""),
                          "dense-blob", settings);

  const std::string label =
      fmt::format("{}, ratio {}{}: ", shape, ratio, dissipates ? ", dissipation" : "");
  const double stirring = largest(values_of(run, {"u_x", "u_y"}), [](double u) { return u - 1; });
  lab.check(label + "departure of velocity and pressure",
            larger(stirring, largest_magnitude(values_of(run, {"pressure"}))), at_most(1e-10),
            source::exact);
  if (!dissipates) return;
  const double beyond = largest(run.history(), [&](const Diagnostics& row) {
    return std::max({1 - row.density_min, row.density_max - ratio, 0.0});
  });
  lab.check(label + "density beyond its bounds, over the jump", beyond / (ratio - 1), at_most(0.01),
            source::exact);
}

void conduct(Laboratory& lab) {
  for (const double ratio : lab.short_or_full({10.0, 1000.0}, {10.0, 100.0, 1000.0})) {
    for (const bool sharp : {false, true}) {
      for (const bool dissipates : {false, true}) check_blob(lab, sharp, ratio, dissipates);
    }
  }
}

}  // namespace

Study study() { return {"dense-blob", "a wind does not notice what it carries", conduct}; }

}  // namespace sotto::verify::dense_blob
