#pragma once

#include <initializer_list>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "sotto/case.hpp"

namespace sotto {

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

 private:
  struct Implementation;
  std::unique_ptr<Implementation> self_;
};

}  // namespace sotto
