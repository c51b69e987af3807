#include <fmt/format.h>

#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::heated_cavity {
namespace {

double nusselt(const Run& run) {
  return run.last().column("heat_flow_x_low") / run.problem().constants.at("difference");
}

void check_benchmark(Laboratory& lab, const std::string& name, const Settings& properties,
                     double expected_nusselt, double expected_pressure) {
  const Run run = lab.run(name, "heated-cavity", properties + square_grid(lab.full() ? 96 : 48));
  lab.check(name + ": Nusselt number", nusselt(run), within_percent(0.5, expected_nusselt),
            source::le_quere);
  lab.check(name + ": P / P0", run.last().mean_pressure, within_percent(0.2, expected_pressure),
            source::le_quere);
  lab.check(name + ": change of mass", drift(run, &Diagnostics::mass), round_off(),
            source::identity);
}

void check_damping(Laboratory& lab) {
  double weaker = 0;
  for (const double hartmann : lab.short_or_full({0.0, 100.0}, {0.0, 25.0, 50.0, 100.0})) {
    const Settings field =
        hartmann > 0 ? set("constants.Ha", hartmann) : set("initial.magnetic_field", "[0, 0, 0]");
    const Run run = lab.run(fmt::format("Ha{}", hartmann), "magnetic-cavity",
                            field + square_grid(lab.full() ? 48 : 20));
    if (hartmann > 0) {
      lab.check(fmt::format("Ha = {}: Nusselt number, below the last", hartmann), nusselt(run),
                between(1, weaker), source::theory);
    }
    weaker = nusselt(run);
  }
}

/// Implicit Euler dissipates, so the budgets are those of a run in real time, from the end of the
/// Euler steps that damp its sudden start.
void check_budgets(Laboratory& lab) {
  constexpr int euler_steps = 2;
  const Run run = lab.run("budget", "magnetic-cavity",
                          square_grid(20) + time_span(lab.full() ? 10 : 2, 0.02) +
                              set("time.steady", 0) + set("time.euler_steps", euler_steps));
  const std::vector<Diagnostics> rows(run.history().begin() + euler_steps, run.history().end());
  const auto imbalance = [&](double Diagnostics::*stock, const char* supplied) {
    const auto net = [&](const Diagnostics& row) { return row.*stock - row.column(supplied); };
    return largest(rows, [&](const Diagnostics& row) { return net(row) - net(rows.front()); });
  };
  lab.check("Ha = 50: imbalance of energy, over gravity's work",
            imbalance(&Diagnostics::dynamic_energy, "energy_supplied") /
                std::abs(run.last().column("energy_supplied")),
            round_off_in_derivative(), source::identity);
  lab.check("Ha = 50: imbalance of heat", imbalance(&Diagnostics::mean_pressure, "heat_supplied"),
            round_off(), source::identity);
}

void conduct(Laboratory& lab) {
  check_benchmark(lab, "constant", {}, 8.85978, 0.856338);
  if (lab.full()) {
    const std::string law = "T^1.5 * (600 + 110.5) / (600*T + 110.5)";
    check_benchmark(lab, "sutherland",
                    set("physics.viscosity", law) + set("physics.conductivity", law), 8.6866,
                    0.924487);
  }
  check_damping(lab);
  check_budgets(lab);
}

}  // namespace

Study study() {
  return {"heated-cavity", "convection at Ra = 1e6, with and without a field", conduct};
}

}  // namespace sotto::verify::heated_cavity
