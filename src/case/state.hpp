#pragma once

// Formulas that depend on the solution.

#include "case/term.hpp"
#include "sotto/case.hpp"

namespace sotto {

/// x, y, z and t; then the fields, but for any whose name a constant has taken; then the scalars.
std::vector<std::string> state_variables(const Case& problem);
/// The fields by the names that snapshots and records give them.
std::vector<std::string> recordable_fields(const Case& problem);

Term term_of(const Case& problem, const Formula& formula);

bool uses_state(const Term& term);
bool uses_state(const Case& problem, const Formula& formula);
bool uses_state(const Case& problem, const VectorFormula& formulas);

/// Whether a formula for the flow, the heat or the field uses the variable,
bool flow_reads(const Case& problem, const std::string& variable);
/// or any that a step evaluates.
bool step_reads(const Case& problem, const std::string& variable);

/// How fast a rate of change falls as the variable rises; zero where it does not fall.
Term resistance_of(const Term& rate, const std::string& variable);

}  // namespace sotto
