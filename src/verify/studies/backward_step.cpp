#include <cmath>

#include "verify/laboratory.hpp"
#include "verify/study.hpp"

namespace sotto::verify::backward_step {
namespace {

/// Where the flow in a row of cells turns, beyond the eddies in the corner.
std::vector<double> reversals(const Run& run, int row) {
  const Array u = run.field("u_x");
  const std::vector<double>& x = run.faces(0);
  std::vector<double> places;
  for (int i = 1; i < run.problem().grid[0].cells; ++i) {
    const double before = u(i - 1, row, 0);
    const double after = u(i, row, 0);
    if (x[i] > 1 && before * after < 0)
      places.push_back(x[i - 1] + (x[i] - x[i - 1]) * before / (before - after));
  }
  places.resize(2, NAN);
  return places;
}

void conduct(Laboratory& lab) {
  const int rows = lab.full() ? 120 : 60;
  const Run run =
      lab.run("Re800", "backward-step", set("grid.cells", lab.full() ? "[360, 120]" : "[160, 60]"));
  const double percent = lab.full() ? 1 : 3;
  const std::vector<double> bubble = reversals(run, rows - 1);
  lab.check("reattachment on the lower wall", reversals(run, 0)[0], within_percent(percent, 6.10),
            source::gartling);
  lab.check("separation on the upper wall", bubble[0], within_percent(percent, 4.85),
            source::gartling);
  lab.check("reattachment on the upper wall", bubble[1], within_percent(percent, 10.48),
            source::gartling);
}

}  // namespace

Study study() { return {"backward-step", "separation between an inlet and an outlet", conduct}; }

}  // namespace sotto::verify::backward_step
