#pragma once

#include <initializer_list>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "case/term.hpp"
#include "sotto/case.hpp"

namespace sotto {

/// What a case's formulas may use: its constants, and its physics numbers by their key names.
std::map<std::string, double> formula_constants(const Case& problem);

/// Whether formulas know this name by themselves, as they do sin and pi.
bool is_built_in(const std::string& name);

/// A formula compiled for evaluation on the host, by one thread at a time.
class Expression {
 public:
  /// Throws InputError with the cause if the formula is malformed or uses an unknown name.
  Expression(const Formula& formula, const std::map<std::string, double>& constants,
             const std::vector<std::string>& variables);
  ~Expression();
  Expression(Expression&&) noexcept;
  Expression& operator=(Expression&&) noexcept;

  /// Takes the variables' values, in the constructor's order.
  double operator()(std::initializer_list<double> values) const;

  [[nodiscard]] bool uses(const std::string& variable) const;
  [[nodiscard]] bool is_constant() const;
  [[nodiscard]] Term term() const;

  /// The names of the constants that the formula uses, as they were defined.
  [[nodiscard]] std::vector<std::string> constants_used() const;

 private:
  struct Implementation;
  std::unique_ptr<Implementation> self_;
};

}  // namespace sotto
