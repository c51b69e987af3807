#include <fmt/format.h>

#include "case/height_table.hpp"
#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::shocks {
namespace {

struct Tube {
  const char* name;
  double (*density)(double x);
  double fastest;       ///< the largest velocity
  double athena_error;  ///< on 400 cells, with HLLD, VL2 and linear reconstruction
};

/// Exact, at t = 0.2.
double sod_density(double x) {
  const double speed = (x - 0.5) / 0.2;
  const double sound = std::sqrt(1.4);
  if (speed < -0.070273) return std::min(std::pow((5 - speed / sound) / 6, 5), 1.0);
  return speed < 0.927453 ? 0.426319 : (speed < 1.752156 ? 0.265574 : 0.125);
}

/// At t = 0.1: the corners of what Athena++ gives on 12800 cells, which they follow to 2e-4 in L1.
double brio_wu_density(double x) {
  static const HeightTable corners{
      0,
      {0,       0.32012, 0.32215, 0.34902, 0.37309, 0.39645, 0.41684, 0.46980, 0.47004, 0.47020,
       0.47074, 0.47105, 0.47137, 0.48324, 0.48559, 0.55246, 0.55668, 0.55816, 0.55895, 0.55941,
       0.55973, 0.56027, 0.56059, 0.64254, 0.64270, 0.64293, 0.64309, 0.83176, 0.86926, 1},
      {1,      0.9998, 0.9943, 0.8977, 0.8150, 0.7384, 0.6751, 0.6763, 0.8307, 0.8007,
       0.7889, 0.7895, 0.7847, 0.7088, 0.6969, 0.6965, 0.6959, 0.6935, 0.6800, 0.6295,
       0.5391, 0.2741, 0.2344, 0.2347, 0.2370, 0.1305, 0.1170, 0.1170, 0.125,  0.125}};
  return corners(x);
}

/// The mean distance of the density from the reference's means over the cells.
double density_error(const Run& run, const Tube& tube, Series& profile) {
  constexpr int samples = 64;
  const Values density = values_of(run, {"density"});
  const std::vector<double>& x = run.faces(0);
  double error = 0;
  for (std::size_t i = 0; i < density.size(); ++i) {
    const double width = x[i + 1] - x[i];
    double mean = 0;
    for (int n = 0; n < samples; ++n)
      mean += tube.density(x[i] + width * (n + 0.5) / samples) / samples;
    error += width * std::abs(density[i] - mean);
    profile.rows.push_back({x[i] + width / 2, density[i], mean});
  }
  return error;
}

void check_tube(Laboratory& lab, const Tube& tube) {
  std::vector<double> errors;
  for (const int cells : {200, 400, 800}) {
    const std::string name = fmt::format("{}-cells{}", tube.name, cells);
    const Run run = lab.run(name, tube.name, set("grid.cells", cells));
    Series profile{{"x", "density", "reference"}};
    errors.push_back(density_error(run, tube, profile));
    if (cells != 400) continue;
    lab.archive().save_series(name, profile);
    lab.check(fmt::format("{}: L1 error of the density, over that of Athena++", tube.name),
              errors.back() / tube.athena_error, at_most(1.5), source::athena);
    lab.check(fmt::format("{}: largest velocity", tube.name),
              largest_magnitude(values_of(run, {"u_x"})), within_percent(5, tube.fastest),
              tube.density == sod_density ? source::exact : source::athena);
  }
  // A contact spreads, so no scheme reaches first order.
  lab.check(fmt::format("{}: order of that error, from 200 to 800 cells", tube.name),
            observed_order(errors.front(), errors.back()) / 2, at_least(0.6), source::theory);
}

void check_vortex(Laboratory& lab) {
  const int cells = lab.full() ? 256 : 48;
  const Run run = lab.run("orszag-tang", "orszag-tang",
                          square_grid(cells) + with_dissipation() + without_potential() +
                              set("physics.mach", 1) + set("initial.pressure", 0) +
                              set("physics.reynolds", infinity) + set("time.cfl", 0.5) +
                              set("physics.magnetic_reynolds", infinity) + set("time.end", 0.5));
  lab.archive().save_fields(run);
  const std::string label = fmt::format("ideal Orszag-Tang, Ma = 1, {}^2, to t = 0.5: ", cells);
  const Conservation kept = conservation_of(run);
  lab.check(label + "drift of energy", kept.dynamic_energy, round_off(), source::identity);
  lab.check(label + "div B", kept.field_divergence, round_off_in_derivative(), source::identity);
  lab.check(label + "largest Mach number", largest(run.history(), &Diagnostics::max_mach),
            at_least(1.5), source::control);
}

void conduct(Laboratory& lab) {
  check_tube(lab, {"shock-tube", sod_density, 0.927453, 1.304e-3});
  check_tube(lab, {"brio-wu", brio_wu_density, 0.639, 3.30e-3});
  check_vortex(lab);
}

}  // namespace

Study study() { return {"shocks", "two tubes, and a vortex that steepens", conduct}; }

}  // namespace sotto::verify::shocks
