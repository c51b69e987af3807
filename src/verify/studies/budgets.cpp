// The rates in a row of the history belong to the midpoint of the step that led to it, where each
// energy's budget is an identity of the scheme.

#include <array>

#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::budgets {
namespace {

struct Budget {
  const char* name;
  double (*energy)(const Diagnostics&);
  double (*rate)(const Diagnostics&);
};

constexpr std::array<Budget, 3> all_budgets{{
    {"kinetic", [](const Diagnostics& row) { return row.kinetic_energy; },
     [](const Diagnostics& row) {
       return row.lorentz_work + row.expansion_work - row.viscous_heating;
     }},
    {"magnetic", [](const Diagnostics& row) { return row.magnetic_energy; },
     [](const Diagnostics& row) { return -row.lorentz_work - row.joule_heating; }},
    {"internal", [](const Diagnostics& row) { return row.dynamic_energy - flow_energy(row); },
     [](const Diagnostics& row) {
       return row.viscous_heating + row.joule_heating - row.expansion_work;
     }},
}};

/// Adds up magnitudes, so that no step can cancel another; over K + M at the start.
template <class EnergyInStep>
double sum_over_steps(const Run& run, EnergyInStep energy) {
  const auto& rows = run.history();
  double sum = 0;
  for (std::size_t n = 1; n < rows.size(); ++n) sum += std::abs(energy(rows[n - 1], rows[n]));
  return sum / flow_energy(run.first());
}

void check_budgets(Laboratory& lab, const Run& run) {
  for (const Budget& budget : all_budgets) {
    const double imbalance = sum_over_steps(run, [&](const auto& before, const auto& after) {
      return budget.energy(after) - budget.energy(before) - after.dt * budget.rate(after);
    });
    lab.check(run.name() + ": imbalance of " + budget.name + " energy", imbalance, round_off(),
              source::identity);
  }
  // A budget says nothing about a term that is too small to upset it.
  double smallest = infinity;
  for (const auto term : {&Diagnostics::lorentz_work, &Diagnostics::expansion_work,
                          &Diagnostics::viscous_heating, &Diagnostics::joule_heating}) {
    const auto moved = [&](const auto& /*before*/, const auto& after) {
      return after.dt * after.*term;
    };
    smallest = std::min(smallest, sum_over_steps(run, moved));
  }
  lab.check(run.name() + ": energy moved by the smallest term", smallest, beyond_round_off(),
            source::control);
}

void conduct(Laboratory& lab) {
  // No two numbers are equal and none is 1, so that no factor can stand in for another.
  const Settings fluid = set("physics.reynolds", 150) + set("physics.magnetic_reynolds", 100) +
                         set("physics.prandtl", 0.7) + set("physics.alfven", 1.3) +
                         without_potential();
  const double end = lab.full() ? 1 : 0.2;
  check_budgets(lab, lab.run("orszag-tang", "orszag-tang",
                             fluid + square_grid(lab.full() ? 64 : 32) + time_span(end, 2e-3)));
  check_budgets(lab,
                lab.run("random-box", "random-box", fluid + stretched(3) + time_span(end, 0.01)));
}

}  // namespace

Study study() { return {"budgets", "energy budgets with viscosity and resistivity", conduct}; }

}  // namespace sotto::verify::budgets
