#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "operators/operation.hpp"

namespace sotto {

/// A formula as a tree, from which other formulas can be built, and kernels compiled.
struct Term {
  Operation operation = Operation::number;
  std::vector<Term> arguments;
  double value = 0;  ///< of a number
  std::string name;  ///< of a variable

  Term(double number = 0) : value(number) {}
  Term(Operation of, std::vector<Term> on) : operation(of), arguments(std::move(on)) {}

  static Term variable(std::string name) {
    Term term(Operation::variable, {});
    term.name = std::move(name);
    return term;
  }

  [[nodiscard]] bool is_zero() const { return operation == Operation::number && value == 0; }

  template <class Test>
  [[nodiscard]] bool uses_any(const Test& test) const {
    return operation == Operation::variable
               ? test(name)
               : std::any_of(arguments.begin(), arguments.end(),
                             [&](const Term& term) { return term.uses_any(test); });
  }
  [[nodiscard]] bool uses(const std::string& variable) const {
    return uses_any([&](const std::string& used) { return used == variable; });
  }

  /// With `other` in the place of a variable.
  [[nodiscard]] Term with(const std::string& variable, const Term& other) const {
    if (operation == Operation::variable && name == variable) return other;
    Term result = *this;
    for (Term& argument : result.arguments) argument = argument.with(variable, other);
    return result;
  }
};

inline Term operator+(const Term& a, const Term& b) { return {Operation::add, {a, b}}; }
inline Term operator-(const Term& a, const Term& b) { return {Operation::subtract, {a, b}}; }
inline Term operator*(const Term& a, const Term& b) { return {Operation::multiply, {a, b}}; }
inline Term operator/(const Term& a, const Term& b) { return {Operation::divide, {a, b}}; }

}  // namespace sotto
