// Section 5.2 of the paper. Where it gives an order of magnitude, the bound is ten times that.

#include <fmt/format.h>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::advected_vortex {
namespace {

/// The grid of the paper's figures.
constexpr int pictured_cells = 80;

/// The stream crosses the narrowest cell, given as a share of the mean cell, in ten steps.
Settings vortex(const Laboratory& lab, double mach, int cells, double narrowest = 1) {
  return set("physics.mach", mach) + square_grid(cells) +
         time_span(lab.full() ? 10 : 2, 0.1 * narrowest * 2 / cells);
}

void check_invariants(Laboratory& lab, const std::string& label,
                      const std::vector<Conservation>& runs) {
  const auto check = [&](const char* name, double Conservation::*error) {
    lab.check(label + name, largest(runs, error), round_off(), source::identity);
  };
  check(": mass", &Conservation::mass);
  check(": mean field", &Conservation::mean_field);
  check(": total energy", &Conservation::total_energy);
  check(": dynamic energy", &Conservation::dynamic_energy);
  lab.check(label + ": max div B", largest(runs, &Conservation::field_divergence),
            at_most(5.52e-11), source::paper);
}

void save_errors(const Laboratory& lab, const std::string& name, const std::vector<int>& grids,
                 const std::vector<Conservation>& runs) {
  Series series{{"cells", "momentum", "mean_field", "total_energy", "dynamic_energy"}};
  for (std::size_t n = 0; n < runs.size(); ++n) {
    series.rows.push_back({static_cast<double>(grids[n]), runs[n].momentum, runs[n].mean_field,
                           runs[n].total_energy, runs[n].dynamic_energy});
  }
  lab.archive().save_series(name, series);
}

void on_uniform_grids(Laboratory& lab, double mach) {
  const std::string label = fmt::format("Ma = {}", mach);
  const std::vector<int> grids = lab.short_or_full({20}, {40, 80, 160});
  std::vector<Conservation> runs;

  for (const int cells : grids) {
    // The potential never acts on the flow, so the costliest grid does without it.
    const Run run = lab.run(
        fmt::format("mach{}-cells{}", mach, cells), "advected-vortex",
        vortex(lab, mach, cells) + (cells > pictured_cells ? without_potential() : Settings()));
    runs.push_back(conservation_of(run));
    if (cells == pictured_cells) {
      lab.archive().save_fields(run);
      lab.check(fmt::format("{}: relative entropy, {}^2", label, cells),
                runs.back().entropy / std::abs(run.first().entropy),
                at_most(mach < 0.5 ? 1e-5 : 1e-3), source::paper);
    }
  }
  lab.check(label + ": momentum", largest(runs, &Conservation::momentum), round_off(),
            source::identity);
  check_invariants(lab, label, runs);
  save_errors(lab, fmt::format("mach{}", mach), grids, runs);
}

void on_stretched_grids(Laboratory& lab) {
  const std::vector<int> grids = lab.short_or_full({20}, {40, 80});
  std::vector<Conservation> runs;
  runs.reserve(grids.size());
  for (const int cells : grids) {
    runs.push_back(conservation_of(
        lab.run(fmt::format("stretched-cells{}", cells), "advected-vortex",
                vortex(lab, 0.1, cells, 0.7) + stretched(2) + without_potential())));
  }
  lab.check("stretched: momentum, which is not conserved", largest(runs, &Conservation::momentum),
            beyond_round_off(), source::paper);
  check_invariants(lab, "stretched", runs);
  save_errors(lab, "stretched", grids, runs);
}

/// On one cell in z the solver takes it for granted that a planar flow stays so. On two it does
/// not.
void out_of_plane(Laboratory& lab, double mach) {
  const int cells = lab.full() ? 40 : 10;
  const Run run =
      lab.run(fmt::format("mach{}-extruded", mach), "advected-vortex",
              vortex(lab, mach, cells) + set("grid.cells", fmt::format("[{0}, {0}, 2]", cells)));
  lab.check(fmt::format("Ma = {}: largest u_z or B_z", mach),
            largest_magnitude(values_of(run, {"u_z", "B_z"})), exactly(0), source::paper);
  lab.check(fmt::format("Ma = {}: magnetic helicity", mach),
            largest(run.history(), &Diagnostics::magnetic_helicity), exactly(0), source::paper);
}

void conduct(Laboratory& lab) {
  for (const double mach : {1e-3, 0.1, 0.5}) on_uniform_grids(lab, mach);
  on_stretched_grids(lab);
  for (const double mach : {1e-3, 0.1, 0.5}) out_of_plane(lab, mach);
}

}  // namespace

Study study() {
  return {"advected-vortex", "conservation errors of a magnetised vortex, worst of all grids",
          conduct};
}

}  // namespace sotto::verify::advected_vortex
