#include <fmt/format.h>

#include "io/layout.hpp"
#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::alex_duct {
namespace {

// Argonne's measurements (Smolentsev et al. 2015), as the authors of LMhdX have digitised them.
const Values stations{-10, -7.5, -5, -3, -2, -1, -0.5, 0, 0.5, 1, 2, 3, 4, 5, 7.5};
const Values measured{0,     0,     0.001, 0.006, 0.017, 0.041, 0.050, 0.048,
                      0.038, 0.027, 0.012, 0.004, 0.001, 0,     0};

/// In the middle of a side wall less in that of a Hartmann wall, over N, and less that at the first
/// station.
Values pressure_difference(const Laboratory& lab, int cells) {
  const Run run = lab.run(fmt::format("{}-cells", cells), "alex-duct",
                          set("grid.cells", fmt::format("[{}, {}, {}]", 3 * cells, cells, cells)));
  const Array p = run.field("pressure");
  // The pressure is even about the mirrors.
  const auto on_mirror = [&](int axis, double first, double second) {
    const Values centres = cell_centres(run.faces(axis));
    return interpolate({-centres[0], centres[0], centres[1]}, {first, first, second}, 0);
  };
  const int last = cells - 1;
  Values along;
  for (int i = 0; i < 3 * cells; ++i) {
    along.push_back(
        (on_mirror(1, p(i, 0, last), p(i, 1, last)) - on_mirror(2, p(i, last, 0), p(i, last, 1))) /
        run.problem().constants.at("N"));
  }
  const Values x = cell_centres(run.faces(0));
  Values result;
  for (const double station : stations)
    result.push_back(interpolate(x, along, station) - interpolate(x, along, stations.front()));
  return result;
}

void conduct(Laboratory& lab) {
  const Values fine = pressure_difference(lab, lab.full() ? 18 : 10);
  const double peak = largest_magnitude(fine);
  lab.check("peak of the transverse pressure difference", peak, within_percent(25, 0.05),
            source::alex);
  if (!lab.full()) return;
  const Values coarse = pressure_difference(lab, 12);
  lab.check("change from 12 to 18 cells across, over the peak",
            largest_magnitude(difference(fine, coarse)) / peak, at_most(0.05), source::control);

  Series series{{"x", "measured", "coarse", "fine"}};
  for (std::size_t n = 0; n < stations.size(); ++n)
    series.rows.push_back({stations[n], measured[n], coarse[n], fine[n]});
  lab.archive().save_series("pressure", series);
}

}  // namespace

Study study() { return {"alex-duct", "a steel duct that leaves a magnet", conduct}; }

}  // namespace sotto::verify::alex_duct
