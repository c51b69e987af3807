#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sotto {

inline bool contains(const std::vector<std::string>& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

// These know ASCII only, whatever the locale.
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_name_character(char c) { return is_letter(c) || is_digit(c) || c == '_'; }
constexpr bool is_space(char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; }

constexpr bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

constexpr bool starts_with_curly_quote(std::string_view text) {
  for (const char* quote : {"\u2018", "\u2019", "\u201C", "\u201D", "\u201E", "\u00AB"}) {
    if (starts_with(text, quote)) return true;
  }
  return false;
}
constexpr std::string_view curly_quote_advice = "replace the curly quotes with straight ones, \"";

/// Whether a name of the user's is fit for formulas and files, and the rule for that in words.
bool is_plain_name(std::string_view name);
inline constexpr const char* name_rule =
    "a name is a letter, then up to 63 letters, digits or underscores";

std::string lower_case(std::string_view text);
std::string_view trimmed(std::string_view text);
std::string replaced(std::string text, std::string_view from, std::string_view to);

/// Lower case with hyphens: the one spelling of "No_Slip", "no slip" and "no-slip".
std::string plain_word(std::string_view text);

/// The user's text for a message: in quotes, on one line, and cut short if it is long.
std::string excerpt(std::string_view text);

/// The candidate that `word` is most likely a misspelling of, if any is close.
std::optional<std::string> nearest(std::string_view word,
                                   const std::vector<std::string>& candidates);

/// "did you mean 'x'?" if a candidate is close, and otherwise the list of them.
std::string suggestion(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace sotto
