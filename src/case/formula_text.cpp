#include "case/formula_text.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>
#include <vector>

#include "case/text.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

constexpr std::size_t longest_formula = 10'000;
constexpr std::size_t deepest_formula = 100;

constexpr std::array<std::array<std::string_view, 2>, 10> other_spellings{{
    {"**", "^"},
    {"\u2212", "-"},  // minus sign
    {"\u2013", "-"},  // en dash
    {"\u00D7", "*"},  // multiplication sign
    {"\u00B7", "*"},  // middle dot
    {"\u22C5", "*"},  // dot operator
    {"\u03C0", " pi "},
    {"\u00A0", " "},  // no-break space
    {"\u202F", " "},  // narrow no-break space
    {"\u2009", " "},  // thin space
}};

/// Passes once over a formula's tokens. The grammar is left to muparser.
class Respeller {
 public:
  Respeller(std::string_view text, const NameResolver& resolve) : rest_(text), resolve_(resolve) {}

  std::string run() {
    while (!rest_.empty()) {
      if (is_space(peek())) {
        take(1);
        result_ += ' ';
      } else if (is_digit(peek()) || (peek() == '.' && is_digit(peek(1)))) {
        number();
      } else if (is_name_character(peek())) {
        name();
      } else if (after_operand_ && at_square()) {
        take(2);
        result_ += square_operator;
      } else {
        symbol();
      }
    }
    if (levels_.size() > 1) throw InputError("a '(' is never closed");
    return result_;
  }

 private:
  /// What has been seen inside one pair of brackets.
  struct Level {
    bool takes_commas = false;
    int commas = 0;
    bool comma_between_digits = false;
    bool comparing = false;
  };

  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return ahead < rest_.size() ? rest_[ahead] : '\0';
  }

  std::string_view take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  /// Whether an exponent of just 2 comes next, as opposed to ^2.5, ^2,5 or ^2^3.
  [[nodiscard]] bool at_square() const {
    return starts_with(rest_, "^2") && !is_name_character(peek(2)) && peek(2) != '.' &&
           peek(2) != ',' && !starts_with(trimmed(rest_.substr(2)), "^");
  }

  void start_operand(std::string_view token) {
    if (after_operand_) {
      throw InputError(fmt::format("an operator such as * is missing before {}", excerpt(token)));
    }
  }

  void number() {
    std::string digits;
    while (is_digit(peek()) || peek() == '.' || (peek() == '_' && is_digit(peek(1)))) {
      if (const char c = take(1)[0]; c != '_') digits += c;
    }
    const std::size_t sign = peek(1) == '-' || peek(1) == '+' ? 1 : 0;
    if (std::string_view("eEdD").find(peek()) != std::string::npos && is_digit(peek(1 + sign))) {
      digits.append("e").append(take(1 + sign).substr(1));
      while (is_digit(peek())) digits += take(1);
    }
    start_operand(digits);
    if (!plain_number(digits)) {
      throw InputError(fmt::format("{} is not a double-precision number", excerpt(digits)));
    }
    if (peek() == ',' && is_digit(peek(1))) levels_.back().comma_between_digits = true;
    result_ += digits;
    after_operand_ = true;
  }

  void name() {
    std::size_t length = 0;
    while (is_name_character(peek(length))) ++length;
    const std::string typed(take(length));
    start_operand(typed);
    const bool called = starts_with(trimmed(rest_), "(");
    const std::string proper = resolve_(typed, called);
    result_ += proper;
    after_operand_ = !called;
    if (called) {
      take(rest_.find('(') + 1);
      open(proper == "min" || proper == "max" || proper == "pow" || proper == "atan2");
    }
  }

  void open(bool takes_commas) {
    if (levels_.size() > deepest_formula) {
      throw InputError(fmt::format("brackets nest more than {} levels deep", deepest_formula));
    }
    levels_.push_back({takes_commas});
    result_ += '(';
  }

  void symbol() {
    if (peek() == '(') {
      start_operand(take(1));
      return open(false);
    }
    const std::string_view token = take_symbol();
    Level& level = levels_.back();
    if (token == ")") {
      if (levels_.size() == 1) throw InputError("a ')' closes nothing");
      // max(0,5) can only be two arguments, but max(x, 0,5) may be two or three.
      if (level.comma_between_digits && level.commas > 1) refuse_decimal_comma();
      if (level.takes_commas && level.commas == 0) {
        throw InputError("min, max, pow and atan2 need two arguments");
      }
      levels_.pop_back();
    } else if (token == ",") {
      if (!level.takes_commas) refuse_decimal_comma();
      ++level.commas;
      level.comparing = false;
    } else if (token.find_first_of("<>=") != std::string::npos) {
      if (level.comparing) throw InputError("comparisons do not chain; write a < x && x < b");
      level.comparing = true;
    } else if (token.find_first_of("&|?:") != std::string::npos) {
      level.comparing = false;
    }
    result_ += token;
    after_operand_ = token == ")";
  }

  std::string_view take_symbol() {
    for (const std::string_view known : {"<=", ">=", "==", "!=", "&&", "||", "<", ">", "+", "-",
                                         "*", "/", "^", "?", ":", ",", ")"}) {
      if (starts_with(rest_, known)) return take(known.size());
    }
    if (peek() == '=') throw InputError("'=' has no place in a formula; to compare, write '=='");
    if (starts_with_curly_quote(rest_)) throw InputError(std::string(curly_quote_advice));
    std::size_t length = 1;
    while ((peek(length) & 0xC0) == 0x80) ++length;
    throw InputError(
        fmt::format("the character {} has no place in a formula", excerpt(take(length))));
  }

  [[noreturn]] static void refuse_decimal_comma() {
    throw InputError(
        "this looks like a decimal comma or a thousands separator; write numbers as 1234.5, and "
        "put a space after a comma between arguments");
  }

  std::string_view rest_;
  const NameResolver& resolve_;
  std::string result_;
  std::vector<Level> levels_{Level{}};
  bool after_operand_ = false;
};

}  // namespace

std::optional<double> plain_number(std::string_view text) {
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end || std::isnan(value)) return std::nullopt;
  return value;
}

std::string respell_formula(const std::string& formula, const NameResolver& resolve) {
  if (formula.size() > longest_formula) {
    throw InputError(fmt::format("a formula may have at most {} characters", longest_formula));
  }
  std::string text = formula;
  for (const auto& [other, usual] : other_spellings) text = replaced(text, other, usual);
  if (trimmed(text).empty()) throw InputError("the formula is empty");
  return Respeller(trimmed(text), resolve).run();
}

}  // namespace sotto
