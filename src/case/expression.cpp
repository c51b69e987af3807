#include "case/expression.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "case/formula_text.hpp"
#include "case/text.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

using Names = std::vector<std::string>;
using Constants = std::map<std::string, double>;

/// muparser's own pi has thirteen digits.
const Constants built_in_constants{{"pi", 3.14159265358979323846}, {"inf", infinity}};

double square(double x) { return x * x; }
double sign(double x) { return x > 0 ? 1 : x < 0 ? -1 : x; }
double least(const double* values, int count) { return *std::min_element(values, values + count); }
double greatest(const double* values, int count) {
  return *std::max_element(values, values + count);
}

/// The C library's, because muparser's inverse hyperbolic functions and log2 lose digits.
const std::map<std::string, double (*)(double)> functions_of_one{
    {"sin", std::sin},     {"cos", std::cos},     {"tan", std::tan},     {"asin", std::asin},
    {"acos", std::acos},   {"atan", std::atan},   {"sinh", std::sinh},   {"cosh", std::cosh},
    {"tanh", std::tanh},   {"asinh", std::asinh}, {"acosh", std::acosh}, {"atanh", std::atanh},
    {"exp", std::exp},     {"log", std::log},     {"ln", std::log},      {"log2", std::log2},
    {"log10", std::log10}, {"sqrt", std::sqrt},   {"abs", std::fabs},    {"erf", std::erf},
    {"erfc", std::erfc},   {"floor", std::floor}, {"ceil", std::ceil},   {"sign", sign}};
const std::map<std::string, double (*)(double, double)> functions_of_two{{"atan2", std::atan2},
                                                                         {"pow", std::pow}};
const std::map<std::string, double (*)(const double*, int)> functions_of_many{{"min", least},
                                                                              {"max", greatest}};

const Names& function_names() {
  static const Names names = [] {
    Names all;
    for (const auto& function : functions_of_one) all.push_back(function.first);
    for (const auto& function : functions_of_two) all.push_back(function.first);
    for (const auto& function : functions_of_many) all.push_back(function.first);
    std::sort(all.begin(), all.end());
    return all;
  }();
  return names;
}

std::string resolve_function(const std::string& typed, const Constants& constants,
                             const Names& variables) {
  std::string name = lower_case(typed);
  if (contains(function_names(), name)) return name;
  if (constants.count(typed) + built_in_constants.count(name) > 0 || contains(variables, typed)) {
    throw InputError(fmt::format("an operator such as * is missing after '{}'", typed));
  }
  throw InputError(
      fmt::format("unknown function {}; {}", excerpt(typed), suggestion(typed, function_names())));
}

/// An exact match wins. Failing that, letter case is ignored where that leaves no doubt.
std::string resolve_value(const std::string& typed, const Constants& constants,
                          const Names& variables) {
  if (contains(variables, typed) || constants.count(typed) + built_in_constants.count(typed) > 0)
    return typed;

  Names known = variables;
  for (const auto& constant : built_in_constants) known.push_back(constant.first);
  for (const auto& constant : constants) known.push_back(constant.first);
  const std::string lower = lower_case(typed);
  Names matches;
  for (const std::string& name : known) {
    if (lower_case(name) == lower) matches.push_back(name);
  }

  if (lower == "t" && !matches.empty()) {
    throw InputError(
        fmt::format("t is time and T is temperature; only {} is known here", matches[0]));
  }
  if (matches.size() == 1) return matches[0];
  if (matches.size() > 1) {
    throw InputError(fmt::format("'{}' could be '{}' or '{}'", typed, matches[0], matches[1]));
  }
  if (contains(function_names(), lower)) {
    throw InputError(fmt::format("'{0}' is a function; write {0}(...)", typed));
  }
  if (lower == "nan") throw InputError("NaN is not a number");
  throw InputError(fmt::format("unknown name {}; {}", excerpt(typed), suggestion(typed, known)));
}

std::string cause_of(const mu::ParserError& error) {
  const std::string token = excerpt(trimmed(error.GetToken()));
  switch (error.GetCode()) {
    case mu::ecUNEXPECTED_EOF:
      return "the formula ends too soon";
    case mu::ecTOO_MANY_PARAMS:
      return "too many arguments for " + token;
    case mu::ecTOO_FEW_PARAMS:
      return "too few arguments for " + token;
    case mu::ecMISSING_ELSE_CLAUSE:
    case mu::ecMISPLACED_COLON:
    case mu::ecUNEXPECTED_CONDITIONAL:
      return "a choice is written condition ? a : b";
    default:
      return error.GetToken().empty() ? "the formula is malformed" : "unexpected " + token;
  }
}

}  // namespace

Formula::Formula(double value) : text(fmt::format("{}", value)) {}

bool is_built_in(const std::string& name) {
  return contains(function_names(), name) || built_in_constants.count(name) > 0;
}

struct Expression::Implementation {
  std::vector<double> arguments;  ///< the parser holds pointers into this
  std::set<std::string> variables_used;
  std::set<std::string> constants_used;
  std::unique_ptr<mu::Parser> parser;  ///< none if the formula is constant
  double constant_value = 0;

  void compile(const std::string& text, const Constants& constants, const Names& variables) {
    parser = std::make_unique<mu::Parser>();
    // The optimiser multiplies out (x - a)*b, which loses digits and turns inf into NaN.
    parser->EnableOptimizer(false);
    parser->ClearConst();
    parser->ClearFun();
    parser->DefinePostfixOprt(square_operator, square);
    std::map<std::string, std::string> spellings;
    parser->SetExpr(respell_formula(text, [&](const std::string& typed, bool called) {
      if (called) return define_function(resolve_function(typed, constants, variables));
      const std::string name = resolve_value(typed, constants, variables);
      // Whoever writes r/R means two things.
      const std::string& first = spellings.emplace(name, typed).first->second;
      if (first != typed && typed.size() == 1) {
        throw InputError(
            fmt::format("both '{}' and '{}' appear, but only '{}' is defined", first, typed, name));
      }
      return define_value(name, constants, variables);
    }));
    constant_value = parser->Eval();  // muparser parses at the first evaluation
    if (variables_used.empty()) parser.reset();
  }

  std::string define_function(std::string name) {
    if (functions_of_one.count(name) > 0) parser->DefineFun(name, functions_of_one.at(name));
    if (functions_of_two.count(name) > 0) parser->DefineFun(name, functions_of_two.at(name));
    if (functions_of_many.count(name) > 0) parser->DefineFun(name, functions_of_many.at(name));
    return name;
  }

  std::string define_value(std::string name, const Constants& constants, const Names& variables) {
    const auto variable = std::find(variables.begin(), variables.end(), name);
    if (variable != variables.end()) {
      parser->DefineVar(name, &arguments[variable - variables.begin()]);
      variables_used.insert(name);
    } else if (constants.count(name) > 0) {
      parser->DefineConst(name, constants.at(name));
      constants_used.insert(name);
    } else {
      parser->DefineConst(name, built_in_constants.at(name));
    }
    return name;
  }
};

Expression::Expression(const Formula& formula, const Constants& constants, const Names& variables)
    : self_(std::make_unique<Implementation>()) {
  self_->arguments.resize(variables.size());
  if (const auto number = plain_number(formula.text); number && formula.text.size() < 100) {
    self_->constant_value = *number;
    return;
  }
  try {
    self_->compile(formula.text, constants, variables);
  } catch (const mu::ParserError& error) {
    throw InputError(fmt::format("in {}: {}", excerpt(formula.text), cause_of(error)));
  } catch (const InputError& error) {
    throw InputError(fmt::format("in {}: {}", excerpt(formula.text), error.what()));
  }
}

Expression::~Expression() = default;
Expression::Expression(Expression&&) noexcept = default;
Expression& Expression::operator=(Expression&&) noexcept = default;

double Expression::operator()(std::initializer_list<double> values) const {
  if (!self_->parser) return self_->constant_value;
  if (values.size() != self_->arguments.size()) {
    throw Error(fmt::format("a formula of {} variables was given {} values",
                            self_->arguments.size(), values.size()));
  }
  double* argument = self_->arguments.data();
  for (const double value : values) *argument++ = value;
  return self_->parser->Eval();
}

bool Expression::uses(const std::string& variable) const {
  return self_->variables_used.count(variable) > 0;
}

bool Expression::is_constant() const { return self_->variables_used.empty(); }

Names Expression::constants_used() const {
  return {self_->constants_used.begin(), self_->constants_used.end()};
}

}  // namespace sotto
