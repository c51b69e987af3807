// A and B are advanced by separate equations, so they agree only as far as both are accurate.

#include <fmt/format.h>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::helical_field {
namespace {

/// The rms of B - <B> - curl A on the edges, where curl A lies.
double mismatch(const Run& run) {
  const std::array<Array, 3> field = periodic_vector(run, "B");
  Values errors;
  for (int axis = 0; axis < 3; ++axis) {
    const Array in_cells = mean_above(field[axis], axis);
    const Array on_edges = mean_below(mean_below(in_cells, (axis + 1) % 3), (axis + 2) % 3);
    for (const double error : difference(on_edges.values, curl_on_edges(run, "A", axis).values)) {
      errors.push_back(error - run.first().flux[axis]);
    }
  }
  return root_mean_square(errors);
}

Settings helical(const Laboratory& lab, int cells) {
  return cubic_grid(cells) + time_span(lab.full() ? 0.25 : 0.125, 1.0 / cells);
}

double relative_drift(const Run& run) {
  return drift(run, &Diagnostics::magnetic_helicity) / run.first().magnetic_helicity;
}

/// Here the u x B that moves B and the one that moves A are adjoint, so helicity is an invariant.
void on_uniform_grid(Laboratory& lab) {
  constexpr int cells = 16;
  const Run run = lab.run("uniform", "helical-field", cubic_grid(cells));
  double exact = 0;
  for (const char* name : {"a", "b", "c"}) exact += std::pow(run.problem().constants.at(name), 2);
  // Between them, A and B lose (k h)^2 / 24 to a difference and (k h)^2 / 8 to a mean.
  const double bound = std::pow(2 * pi / cells, 2) * (1.0 / 24 + 1.0 / 8);
  lab.check("uniform: helicity, 16^3", run.first().magnetic_helicity,
            within_percent(100 * bound, exact), source::exact);
  lab.check("uniform: helicity drift", relative_drift(run), round_off(), source::identity);
}

/// Returns the drift of helicity on each grid.
Values on_stretched_grids(Laboratory& lab, const std::string& name, const Settings& settings) {
  Series series{{"cells", "mismatch", "helicity_drift"}};
  Values mismatches;
  Values drifts;
  double divergence = 0;
  for (const int cells : lab.short_or_full({16, 32}, {8, 16, 32, 64})) {
    const Run run = lab.run(fmt::format("{}-cells{}", name, cells), "helical-field",
                            helical(lab, cells) + stretched(3) + settings);
    mismatches.push_back(mismatch(run));
    drifts.push_back(relative_drift(run));
    divergence = larger(divergence, largest(run.history(), &Diagnostics::max_div_A));
    series.rows.push_back({static_cast<double>(cells), mismatches.back(), drifts.back()});
  }
  lab.archive().save_series(name, series);
  lab.check(name + ": max div A", divergence, round_off_in_derivative(), source::identity);
  lab.check(name + ": order in curl A - B", observed_order(mismatches), order(2), source::theory);
  return drifts;
}

void conduct(Laboratory& lab) {
  on_uniform_grid(lab);
  const Values drifts = on_stretched_grids(lab, "stretched", {});
  lab.check("stretched: order in helicity drift", observed_order(drifts), order(2), source::theory);
  if (!lab.full()) return;
  on_stretched_grids(
      lab, "resistive",
      set("physics.magnetic_reynolds", 5) + set("initial.magnetic_field", "[0.5, -0.3, 0.2]"));
}

}  // namespace

Study study() { return {"helical-field", "the vector potential and magnetic helicity", conduct}; }

}  // namespace sotto::verify::helical_field
