#include "case/state.hpp"

#include "case/expression.hpp"
#include "case/text.hpp"

namespace sotto {

std::vector<std::string> state_variables(const Case& problem) {
  std::vector<std::string> names{"x", "y", "z", "t", "T"};
  for (const char* field : {"u_x", "u_y", "u_z", "B_x", "B_y", "B_z", "density"}) {
    // Formulas find a constant in any letter case.
    const auto takes = [&](const auto& constant) {
      return lower_case(constant.first) == lower_case(field);
    };
    if (std::none_of(problem.constants.begin(), problem.constants.end(), takes))
      names.emplace_back(field);
  }
  for (const auto& scalar : problem.scalars) names.push_back(scalar.first);
  return names;
}

std::vector<std::string> recordable_fields(const Case& problem) {
  std::vector<std::string> names{"u_x", "u_y",      "u_z",     "B_x",        "B_y",
                                 "B_z", "pressure", "density", "temperature"};
  for (const auto& scalar : problem.scalars) names.push_back(scalar.first);
  return names;
}

Term term_of(const Case& problem, const Formula& formula) {
  return Expression(formula, formula_constants(problem), state_variables(problem)).term();
}

bool uses_state(const Term& term) {
  return term.uses_any([](const std::string& name) {
    return !contains({"x", "y", "z", "t"}, name);
  });
}

bool uses_state(const Case& problem, const Formula& formula) {
  return uses_state(term_of(problem, formula));
}

bool uses_state(const Case& problem, const VectorFormula& formulas) {
  return std::any_of(formulas.begin(), formulas.end(),
                     [&](const Formula& one) { return uses_state(problem, one); });
}

bool flow_reads(const Case& problem, const std::string& variable) {
  const Case::Forcing& forcing = problem.forcing;
  std::vector<Formula> all{problem.physics.resistivity, forcing.heat_source.value_or(0),
                           forcing.drag.value_or(0)};
  for (const auto& vector : {forcing.body_force, forcing.electric_field}) {
    if (vector) all.insert(all.end(), vector->begin(), vector->end());
  }
  return std::any_of(all.begin(), all.end(),
                     [&](const Formula& one) { return term_of(problem, one).uses(variable); });
}

bool step_reads(const Case& problem, const std::string& variable) {
  const auto reads = [&](const auto& scalar) {
    return term_of(problem, scalar.second.source).uses(variable);
  };
  return flow_reads(problem, variable) ||
         std::any_of(problem.scalars.begin(), problem.scalars.end(), reads);
}

Term resistance_of(const Term& rate, const std::string& variable) {
  const Term value = Term::variable(variable);
  const Term nudge = 1e-6 * Term(Operation::abs, {value}) + 1e-10;
  return {Operation::greatest, {(rate - rate.with(variable, value + nudge)) / nudge, 0}};
}

}  // namespace sotto
