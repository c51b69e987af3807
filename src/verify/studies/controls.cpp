// Variants of the scheme that must break a conservation law, which shows that the measures of the
// other studies can see it broken.

#include <fmt/format.h>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::controls {
namespace {

Settings force(const std::string& form) { return set("physics.lorentz_force", form); }

/// Brief, because the random box is chaotic and would soon magnify round-off.
Run brief_box(const Laboratory& lab, const std::string& name, const Settings& settings) {
  return lab.run(name, "random-box", time_span(0.1, 0.01) + without_potential() + settings);
}

Values state_difference(const Run& first, const Run& second) {
  const std::vector<std::string> names{"u_x", "u_y", "u_z", "B_x", "B_y", "B_z"};
  return difference(values_of(first, names), values_of(second, names));
}

void check_conservative_force(Laboratory& lab) {
  const Run usual = brief_box(lab, "default-uniform", {});
  const Run uniform = brief_box(lab, "conservative-uniform", force("conservative"));
  lab.check("conservative force, uniform: off the default",
            largest_magnitude(state_difference(uniform, usual)), round_off(), source::identity);

  const Conservation errors = conservation_of(
      brief_box(lab, "conservative-stretched", force("conservative") + stretched(3)));
  lab.check("conservative force, stretched: momentum", errors.momentum, round_off(),
            source::identity);
  lab.check("conservative force, stretched: dynamic energy", errors.dynamic_energy,
            beyond_round_off(), source::control);
}

void check_potential_force(Laboratory& lab) {
  const Settings from_potential =
      force("vector-potential") + set("physics.evolve_potential", "true");
  const Conservation errors =
      conservation_of(brief_box(lab, "potential-stretched", from_potential + stretched(3)));
  lab.check("force from A, stretched: momentum", errors.momentum, beyond_round_off(),
            source::control);
  lab.check("force from A, stretched: dynamic energy", errors.dynamic_energy, beyond_round_off(),
            source::control);

  Values gaps;
  for (const int cells : lab.short_or_full({16, 32}, {32, 64})) {
    const auto helical = [&](const char* name, const Settings& form) {
      return lab.run(fmt::format("{}-cells{}", name, cells), "helical-field",
                     form + cubic_grid(cells) + time_span(0.125, 1.0 / cells) +
                         set("solver.tolerance", 1e-8) +
                         set("initial.magnetic_field", "[0.5, -0.3, 0.2]"));
    };
    const Run usual = helical("default", without_potential());
    gaps.push_back(root_mean_square(state_difference(helical("potential", from_potential), usual)));
  }
  lab.check("force from A: order towards the default", observed_order(gaps), order(2),
            source::theory);
}

void check_implicit_euler(Laboratory& lab) {
  const Run run = brief_box(lab, "implicit-euler", set("time.scheme", "implicit-euler"));
  const auto& rows = run.history();
  double least_loss = infinity;
  for (std::size_t n = 1; n < rows.size(); ++n) {
    least_loss = std::min(least_loss, rows[n - 1].dynamic_energy - rows[n].dynamic_energy);
  }
  lab.check("implicit Euler: least loss of energy in a step", least_loss / flow_energy(run.first()),
            beyond_round_off(), source::control);
}

void conduct(Laboratory& lab) {
  check_conservative_force(lab);
  check_potential_force(lab);
  check_implicit_euler(lab);
}

}  // namespace

Study study() { return {"controls", "variants that must break a conservation law", conduct}; }

}  // namespace sotto::verify::controls
