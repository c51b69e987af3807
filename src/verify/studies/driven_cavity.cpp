#include "io/layout.hpp"
#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::driven_cavity {
namespace {

/// The largest of `sign` times a profile, between its points too.
double extreme(const Values& places, const Values& values, double sign) {
  double best = 0;
  for (int n = 0; n < 950; ++n)
    best = std::max(best, sign * interpolate(places, values, n / 1000.0));
  return sign * best;
}

void conduct(Laboratory& lab) {
  const int cells = lab.full() ? 160 : 128;
  const Run run = lab.run("Re1000", "driven-cavity", square_grid(cells));
  const Array u = run.field("u_x");
  const Array v = run.field("u_y");
  Values across, upwards;
  double least_stream = 0;
  for (int n = 0; n < cells; ++n) {
    across.push_back(u(cells / 2, n, 0));
    upwards.push_back(v(n, cells / 2, 0));
    double stream = 0;
    for (int j = 0; j < cells; ++j) {
      stream += u(n, j, 0) * (run.faces(1)[j + 1] - run.faces(1)[j]);
      least_stream = std::min(least_stream, stream);
    }
  }
  const Values centres = cell_centres(run.faces(0));
  const auto check = [&](const char* quantity, double value, double reference) {
    lab.check(quantity, value, within_percent(0.5, reference), source::botella);
  };
  check("least stream function", least_stream, -0.1189366);
  check("least u on the centre line", extreme(centres, across, -1), -0.388570);
  check("greatest v on the centre line", extreme(centres, upwards, 1), 0.376945);
  check("least v on the centre line", extreme(centres, upwards, -1), -0.527077);
}

}  // namespace

Study study() { return {"driven-cavity", "a steady flow that advection rules", conduct}; }

}  // namespace sotto::verify::driven_cavity
