#include <fmt/format.h>

#include <cmath>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::ekman_layer {
namespace {

double error_on(const Laboratory& lab, int cells) {
  const Run run = lab.run(fmt::format("N{}", cells), "ekman-layer",
                          set("grid.cells", fmt::format("[1, 1, {}]", cells)));
  const Array u = run.field("velocity_x");
  const Array v = run.field("velocity_y");
  double error = 0;
  for (int k = 0; k < cells; ++k) {
    const double z = (run.faces(2)[k] + run.faces(2)[k + 1]) / 2;
    error = larger(error, std::hypot(u(0, 0, k) - 1 + std::exp(-z) * std::cos(z),
                                     v(0, 0, k) - std::exp(-z) * std::sin(z)));
  }
  return error;
}

void conduct(Laboratory& lab) {
  const double fine = error_on(lab, 128);
  lab.check("order of the error", observed_order(error_on(lab, 64), fine), order(2), source::exact);
  lab.check("largest error on 128 cells", fine, at_most(2e-3), source::exact);
}

}  // namespace

Study study() { return {"ekman-layer", "the spiral of a wind over the ground", conduct}; }

}  // namespace sotto::verify::ekman_layer
