// Section 5.3 of the paper. With k = 2 pi, velocity and field are the curls of cos(kx) cos(ky) / k,
// and decay as exp(-2 k^2 t / Re) and exp(-2 k^2 t / Rm).

#include <fmt/format.h>

#include <array>
#include <map>
#include <optional>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::taylor_vortex {
namespace {

constexpr double k = 2 * pi;
constexpr int pictured_cells = 40;

/// Relative errors in the energies, and the largest errors in vorticity and current density.
constexpr std::array<const char*, 4> quantities{"K", "M", "vorticity", "current"};
using Errors = std::array<double, 4>;

struct Variant {
  double reynolds;
  double magnetic_reynolds;
  bool uniform;
  double mach;

  [[nodiscard]] const char* grid() const { return uniform ? "uniform" : "stretched"; }
  [[nodiscard]] std::string label() const {
    return fmt::format("Rm = {}, {}", magnetic_reynolds, grid());
  }
  [[nodiscard]] std::string name() const {
    return fmt::format("rm{}-{}-mach{}", magnetic_reynolds, grid(), mach);
  }
  [[nodiscard]] Settings settings() const {
    return set("physics.reynolds", reynolds) + set("physics.magnetic_reynolds", magnetic_reynolds) +
           set("physics.mach", mach) + (uniform ? Settings() : stretched(2)) + without_potential();
  }
};

double exact_amplitude(const Run& run, double reynolds) {
  return std::exp(-2 * k * k * run.last().time / reynolds);
}

double energy_error(const Run& run, double Diagnostics::*energy, double reynolds) {
  return run.last().*energy / std::pow(exact_amplitude(run, reynolds) / 2, 2) - 1;
}

double curl_error(const Run& run, const std::string& vector, double reynolds) {
  const double peak = 2 * k * exact_amplitude(run, reynolds);
  Array error = curl_on_edges(run, vector, 2);
  for (std::int64_t j = 0; j < error.block.count[1]; ++j) {
    for (std::int64_t i = 0; i < error.block.count[0]; ++i) {
      error(i, j, 0) -= peak * std::cos(k * run.faces(0)[i]) * std::cos(k * run.faces(1)[j]);
    }
  }
  return largest_magnitude(error.values);
}

/// The second difference slows the decay by (k h)^2 / 12, which is 0.2 % on this grid.
void check_decay(Laboratory& lab, const std::string& label, const Run& run,
                 double Diagnostics::*energy, double reynolds) {
  const double rate = std::log(run.first().*energy / run.last().*energy) / run.last().time;
  lab.check(label, rate, within_percent(0.5, 4 * k * k / reynolds), source::exact);
}

Errors measure(Laboratory& lab, const Variant& variant, int cells) {
  const double re = variant.reynolds;
  const double rm = variant.magnetic_reynolds;
  const std::string name = fmt::format("{}-cells{}", variant.name(), cells);
  const Settings settings = variant.settings() + square_grid(cells);
  const Run run = lab.run(name, "taylor-vortex", settings);
  // At Rm = 1 the field is below round-off by the end, so it is judged when it has about halved.
  std::optional<Run> early;
  if (rm == 1) early = lab.run(name + "-early", "taylor-vortex", settings + time_span(0.01, 1e-4));
  const Run& magnetic = early ? *early : run;

  if (cells == pictured_cells) lab.archive().save_fields(run);
  if (cells == pictured_cells && variant.uniform && variant.mach == 1e-6) {
    check_decay(lab, fmt::format("Re = {}: decay rate of K, {}^2", re, cells), run,
                &Diagnostics::kinetic_energy, re);
    check_decay(lab, fmt::format("Rm = {}: decay rate of M, {}^2", rm, cells), magnetic,
                &Diagnostics::magnetic_energy, rm);
  }
  return {energy_error(run, &Diagnostics::kinetic_energy, re),
          energy_error(magnetic, &Diagnostics::magnetic_energy, rm), curl_error(run, "u", re),
          curl_error(magnetic, "B", rm)};
}

/// The errors on each grid, by its number of cells a side.
using Refinement = std::map<int, Errors>;

Refinement refine(Laboratory& lab, const Variant& variant) {
  Refinement errors;
  Series series{{"cells", quantities[0], quantities[1], quantities[2], quantities[3]}};
  for (const int cells : lab.short_or_full({20, 40}, {10, 20, 40, 80})) {
    const Errors& e = errors[cells] = measure(lab, variant, cells);
    series.rows.push_back({static_cast<double>(cells), e[0], e[1], e[2], e[3]});
  }
  lab.archive().save_series(variant.name(), series);
  return errors;
}

void check_digits(Laboratory& lab, const Refinement& errors) {
  const std::map<int, std::array<const char*, 4>> reference{
      {10, {"-3.222e-2", "1.843e-2", "4.049e-1", "4.190e-2"}},
      {20, {"-8.133e-3", "4.725e-3", "1.022e-1", "1.003e-2"}},
      {40, {"-2.038e-3", "1.188e-3", "2.561e-2", "2.479e-3"}},
      {80, {"-5.099e-4", "2.972e-4", "6.407e-3", "6.187e-4"}}};
  for (const auto& [cells, error] : errors) {
    for (std::size_t n = 0; n < quantities.size(); ++n) {
      lab.check(fmt::format("Rm = 50, uniform: error in {}, {}^2", quantities[n], cells), error[n],
                rounds_to(reference.at(cells)[n]), source::numpy);
    }
  }
}

void check_orders(Laboratory& lab, const Variant& variant, const Refinement& errors) {
  const auto& [cells, fine] = *errors.rbegin();
  for (std::size_t n = 0; n < quantities.size(); ++n) {
    lab.check(fmt::format("{}: order in {}", variant.label(), quantities[n]),
              observed_order(errors.at(cells / 2)[n], fine[n]), order(2), source::theory);
  }
}

/// The paper's figures show no effect of Ma on the errors; 1 % is less than they could show.
void check_mach_independence(Laboratory& lab, Variant variant, const Refinement& errors) {
  variant.mach = 1e-3;
  double change = 0;
  for (const auto& [cells, error] : refine(lab, variant)) {
    for (std::size_t n = 0; n < quantities.size(); ++n) {
      change = larger(change, std::abs(error[n] / errors.at(cells)[n] - 1));
    }
  }
  lab.check(variant.label() + ": change of errors, Ma = 0.001", change, at_most(0.01),
            source::paper);
}

void conduct(Laboratory& lab) {
  std::vector<Variant> variants{{1e4, 50, true, 1e-6}, {1e4, 50, false, 1e-6}};
  if (lab.full()) variants.insert(variants.end(), {{100, 1, true, 1e-6}, {100, 1, false, 1e-6}});
  for (const Variant& variant : variants) {
    const Refinement errors = refine(lab, variant);
    if (variant.uniform && variant.magnetic_reynolds == 50) check_digits(lab, errors);
    check_orders(lab, variant, errors);
    if (lab.full()) check_mach_independence(lab, variant, errors);
  }
}

}  // namespace

Study study() { return {"taylor-vortex", "errors against an exact decaying solution", conduct}; }

}  // namespace sotto::verify::taylor_vortex
