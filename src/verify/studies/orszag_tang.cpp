// Section 5.4 of the paper. Its numbers are held to half a unit of their last digit.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <utility>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::orszag_tang {
namespace {

/// The time of the paper's pictures, and of all reference values.
constexpr double pictured_time = 0.3;
/// Late enough to see the second peak of the current fall again.
constexpr double long_time = 1.2;
/// Parts the two peaks.
constexpr double lull = 0.6;

/// Volume means.
constexpr std::array<const char*, 4> quantities{"K", "M", "<w^2>", "<j^2>"};
using Means = std::array<double, 4>;

Means means_in(const Diagnostics& row) {
  return {row.kinetic_energy, row.magnetic_energy, row.mean_square_vorticity,
          row.mean_square_current};
}

Run start(const Laboratory& lab, double mach, double reynolds, int cells, const Settings& span) {
  return lab.start(fmt::format("mach{}-re{}-cells{}", mach, reynolds, cells), "orszag-tang",
                   set("physics.mach", mach) + set("physics.reynolds", reynolds) +
                       set("physics.magnetic_reynolds", reynolds) + square_grid(cells) + span +
                       without_potential());
}

struct Peak {
  double time = NAN;
  double height = 0;
};

/// The highest local maximum of <j^2> between two times.
Peak current_peak(const Run& run, double from, double to) {
  const auto& rows = run.history();
  const auto current = [&](std::size_t n) { return rows[n].mean_square_current; };
  Peak peak;
  for (std::size_t n = 1; n + 1 < rows.size(); ++n) {
    if (rows[n].time < from || rows[n].time > to) continue;
    if (current(n) > std::max({current(n - 1), current(n + 1), peak.height})) {
      peak = {rows[n].time, current(n)};
    }
  }
  return peak;
}

/// The paper takes its extremes after averaging from cells to grid points.
std::pair<double, double> extremes_at_points(const Array& in_cells) {
  const Values values = mean_below(mean_below(in_cells, 0), 1).values;
  const auto [least, greatest] = std::minmax_element(values.begin(), values.end());
  return {*least, *greatest};
}

void check_compression(Laboratory& lab, const Run& run) {
  // Up to a constant factor the work is rho T div u.
  Array work = divergence_in_cells(run, "u");
  const Array density = run.field("density");
  const Array temperature = run.field("temperature");
  for (std::size_t n = 0; n < work.values.size(); ++n) {
    work.values[n] *= density.values[n] * temperature.values[n];
  }
  const auto [thinnest, densest] = extremes_at_points(density);
  const auto [compression, expansion] = extremes_at_points(work);
  const Diagnostics& row = run.last();
  lab.check("Ma = 0.5: density ratio at grid points", densest / thinnest, rounds_to("2.4"),
            source::paper);
  lab.check("Ma = 0.5: work ratio at grid points", -compression / expansion, rounds_to("3.6"),
            source::paper);
  lab.check("Ma = 0.5: density ratio in cells", row.density_max / row.density_min,
            rounds_to("2.435"), source::numpy);
  lab.check("Ma = 0.5: work ratio in cells", -row.pressure_work_min / row.pressure_work_max,
            rounds_to("3.914"), source::numpy);
}

void check_digits(Laboratory& lab, double mach, const Means& means) {
  const std::map<double, std::array<const char*, 4>> reference{
      {1e-3, {"0.242796", "0.570609", "92.4994", "285.6763"}},
      {0.5, {"0.271115", "0.548938", "80.6129", "237.7402"}}};
  if (reference.count(mach) == 0) return;
  for (std::size_t n = 0; n < quantities.size(); ++n) {
    lab.check(fmt::format("Ma = {}: {}", mach, quantities[n]), means[n],
              rounds_to(reference.at(mach)[n]), source::numpy);
  }
}

/// The step shrinks with the cells, so that the whole error is of second order.
void check_convergence(Laboratory& lab, double mach, const Means& on_80_cells) {
  // Ma = 0 stands in for 1e-3, from which it differs by about Ma^2.
  const std::map<double, Means> spectral{{1e-3, {0.2408256, 0.5710683, 93.15207, 290.8089}},
                                         {0.1, {0.2422371, 0.5701678, 92.59461, 288.8531}},
                                         {0.5, {0.269443, 0.5490643, 81.18386, 239.1876}}};
  if (spectral.count(mach) == 0) return;
  // At Ma = 0.5 the grids of the short form are too coarse for an order to show.
  if (mach == 0.5 && !lab.full()) return;
  Series series{{"cells", "K", "M", "vorticity", "current"}};
  Values errors;
  std::vector<int> grids = lab.short_or_full({40, 80}, {20, 40, 80, 160});
  // The error that leads there reaches its asymptotic rate only beyond the paper's grids.
  if (mach == 0.5) grids.push_back(320);
  for (const int cells : grids) {
    Means means = on_80_cells;
    if (cells != 80) {
      Run run = start(lab, mach, 400, cells, time_span(pictured_time, 0.08 / cells));
      lab.finish(run);
      means = means_in(run.last());
    }
    const auto error = [&](int n) { return means[n] / spectral.at(mach)[n] - 1; };
    errors.push_back(largest(std::array{0, 1, 2, 3}, error));
    series.rows.push_back({static_cast<double>(cells), error(0), error(1), error(2), error(3)});
  }
  lab.check(fmt::format("Ma = {}: order towards the spectral values", mach), observed_order(errors),
            order(2), source::spectral);
  lab.archive().save_series(fmt::format("spectral-mach{}", mach), series);
}

/// The largest ratio of a value to the one before it: below 1 if they fall throughout.
double steepest_rise(const Values& values) {
  double ratio = 0;
  for (std::size_t n = 1; n < values.size(); ++n) ratio = larger(ratio, values[n] / values[n - 1]);
  return ratio;
}

/// Returns the last run, which is at Ma = 0.5.
Run vary_mach(Laboratory& lab) {
  std::optional<Run> run;
  Values vorticity;
  Values current;
  for (const double mach : lab.short_or_full({1e-3, 0.5}, {1e-3, 0.1, 0.3, 0.5})) {
    // The short form goes on only where it looks for the first peak.
    const double short_time = mach == 0.5 ? 0.4 : pictured_time;
    run = start(lab, mach, 400, 80, time_span(lab.full() ? long_time : short_time, 1e-3));
    run->advance_to(pictured_time);
    lab.archive().save_fields(*run);
    vorticity.push_back(run->last().mean_square_vorticity);
    current.push_back(run->last().mean_square_current);
    check_digits(lab, mach, means_in(run->last()));
    if (mach == 0.5) check_compression(lab, *run);
    check_convergence(lab, mach, means_in(run->last()));
    lab.finish(*run);
  }
  lab.check("<w^2> over that at the next lower Ma, largest", steepest_rise(vorticity), at_most(1),
            source::paper);
  lab.check("<j^2> over that at the next lower Ma, largest", steepest_rise(current), at_most(1),
            source::paper);
  return std::move(*run);
}

void check_peaks(Laboratory& lab, const Run& run) {
  const double reynolds = run.problem().physics.reynolds;
  lab.check(fmt::format("Re = {}: time of peak <j^2>", reynolds), current_peak(run, 0, lull).time,
            between(0.295, 0.395), source::paper);
  if (reynolds < 400 || !lab.full()) return;
  lab.check(fmt::format("Re = {}: time of second peak", reynolds),
            current_peak(run, lull, long_time).time, between(0.75, 1.05), source::paper);
}

void check_total_energy(Laboratory& lab, const Run& on_80_cells) {
  Series series{{"cells", "total_energy"}};
  for (const int cells : {20, 40, 80, 160}) {
    std::optional<Run> own;
    if (cells != 80) lab.finish(own.emplace(start(lab, 0.5, 1000, cells, time_span(1, 1e-3))));
    const Diagnostics& at_unit_time = (own ? *own : on_80_cells).history().at(1000);
    series.rows.push_back({static_cast<double>(cells), at_unit_time.total_energy});
  }
  const auto rise = [&](int n) { return series.rows[n + 1][1] - series.rows[n][1]; };
  lab.check("Re = 1000: order in total energy at t = 1", observed_order(rise(1), rise(2)), order(2),
            source::paper);
  lab.archive().save_series("total-energy", series);
}

void conduct(Laboratory& lab) {
  check_peaks(lab, vary_mach(lab));
  if (!lab.full()) return;
  for (const double reynolds : {100, 200, 1000}) {
    Run run = start(lab, 0.5, reynolds, 80, time_span(long_time, 1e-3));
    lab.finish(run);
    check_peaks(lab, run);
    if (reynolds == 1000) check_total_energy(lab, run);
  }
}

}  // namespace

Study study() {
  return {"orszag-tang", "current sheets; unless stated, 80^2 cells, Re = 400 and t = 0.3",
          conduct};
}

}  // namespace sotto::verify::orszag_tang
