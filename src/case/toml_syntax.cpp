// The one file that includes toml++.

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>

#include "case/document.hpp"
#include "case/text.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

/// The length of the quoted string that `text` starts with.
std::size_t string_length(std::string_view text) {
  std::size_t end = 1;
  while (end < text.size() && text[end] != text[0])
    end += text[0] == '"' && text[end] == '\\' ? 2 : 1;
  return std::min(end + 1, text.size());
}

/// The length of the unquoted value that `text` starts with.
std::size_t bare_length(std::string_view text, bool in_brackets) {
  int depth = 0;
  std::size_t end = 0;
  for (; end < text.size() && text[end] != '#'; ++end) {
    const char c = text[end];
    depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    if (in_brackets && depth <= 0 && (c == ',' || c == ']' || c == '}')) break;
  }
  return trimmed(text.substr(0, end)).size();
}

/// Puts quotes round the values of a line, for the sake of Inf, 80x80, .5, True and 2*pi.
std::string with_values_quoted(std::string_view line) {
  std::string result;
  std::string brackets;
  bool value_is_next = false;
  while (!line.empty() && line[0] != '#' && !starts_with_curly_quote(line)) {
    const char c = line[0];
    std::size_t length = 1;
    if (starts_with(line, "\u00A0")) {
      result += ' ';
      line.remove_prefix(2);
      continue;
    }
    if (c == '"' || c == '\'') {
      length = string_length(line);
      value_is_next = false;
    } else if (value_is_next && (c == '[' || c == '{')) {
      brackets += c;
      value_is_next = c == '[';
    } else if (!brackets.empty() && (c == ']' || c == '}')) {
      brackets.pop_back();
      value_is_next = false;
    } else if (c == '=' || (c == ',' && !brackets.empty())) {
      value_is_next = c == '=' || brackets.back() == '[';
    } else if (value_is_next && !is_space(c)) {
      length = bare_length(line, !brackets.empty());
      result += fmt::format("'{}'", line.substr(0, length));
      line.remove_prefix(length);
      value_is_next = false;
      continue;
    }
    result += line.substr(0, length);
    line.remove_prefix(length);
  }
  return result.append(line);
}

std::string_view line_of(std::string_view text, std::size_t number) {
  for (; number > 1 && text.find('\n') != std::string::npos; --number) {
    text.remove_prefix(text.find('\n') + 1);
  }
  return text.substr(0, text.find('\n'));
}

std::string cause_of(const toml::parse_error& error, std::string_view line) {
  for (std::size_t i = 0; i < line.size() && line[i] != '#'; ++i) {
    if (starts_with_curly_quote(line.substr(i))) return std::string(curly_quote_advice);
  }
  std::string cause = replaced(std::string(error.description()), "Error while parsing", "bad");
  if (cause.find("escape sequence") != std::string::npos) {
    cause += "; put text with backslashes in 'single quotes'";
  }
  return cause;
}

class TomlReader {
 public:
  TomlReader(Document& document, const std::string& origin)
      : document_(document), origin_(origin) {}

  /// Valid TOML is never altered. A line that is not gets a second try with its values quoted.
  [[nodiscard]] toml::table parse(const std::string& original) const {
    refuse_deep_keys(original);
    std::string text = original;
    for (int repairs = 0;; ++repairs) {
      try {
        return toml::parse(text);
      } catch (const toml::parse_error& error) {
        const std::size_t number = error.source().begin.line;
        const std::string_view line = line_of(text, number);
        const std::string repaired = with_values_quoted(line);
        if (repaired == line || repairs == most_repairs) {
          const std::string_view typed = trimmed(line_of(original, number));
          throw InputError(
              fmt::format("{}: in {}: {}", origin(number), excerpt(typed), cause_of(error, typed)));
        }
        text.replace(line.data() - text.data(), line.size(), repaired);
      }
    }
  }

  void add(const toml::table& table, const std::string& section) {
    // In the order of the file, so that the first mistake is the one reported.
    std::multimap<std::size_t, std::pair<std::string, const toml::node*>> by_line;
    for (const auto& [name, node] : table) {
      by_line.insert({name.source().begin.line, {key_in(section, std::string(name.str())), &node}});
    }
    for (const auto& [line, member] : by_line) add(member.first, *member.second, origin(line));
  }

 private:
  static constexpr int most_repairs = 200;

  [[nodiscard]] std::string origin(std::size_t line) const {
    return origin_.empty() ? fmt::format("{}:{}", document_.source, line) : origin_;
  }

  /// toml++ recurses once for each dot of a key, without limit.
  void refuse_deep_keys(std::string_view text) const {
    std::size_t dots = 0;
    for (std::size_t number = 1; !text.empty(); ++number) {
      const std::string_view line = line_of(text, 1);
      if (!starts_with(trimmed(line), "#")) dots += std::count(line.begin(), line.end(), '.');
      if (dots > 10'000)
        throw InputError(origin(number) + ": more than 10000 dots in keys and values");
      text.remove_prefix(std::min(line.size() + 1, text.size()));
    }
  }

  void add(const std::string& key, const toml::node& node, const std::string& origin) {
    const auto text_of = [&](const toml::node& value) -> std::string {
      if (const auto* text = value.as_string()) return text->get();
      if (const auto* whole = value.as_integer()) return std::to_string(whole->get());
      if (const auto* real = value.as_floating_point()) return fmt::format("{}", real->get());
      if (const auto* flag = value.as_boolean()) return flag->get() ? "true" : "false";
      const char* cause = value.is_array() || value.is_table()
                              ? "a list holds only numbers and formulas"
                              : "TOML takes this for a date or a time; put it in quotes";
      throw InputError(fmt::format("{}: {}: {}", origin, key, cause));
    };

    Entry entry;
    entry.origin = origin;
    entry.overridden = !origin_.empty();
    entry.kind = node.is_table()   ? Entry::Kind::section
                 : node.is_array() ? Entry::Kind::list
                                   : Entry::Kind::single;
    document_.add(key, entry);  // first, because a wrong key matters more than its value
    Entry& added = document_.entries.at(key);
    if (const auto* table = node.as_table()) {
      add(*table, key);
    } else if (const auto* list = node.as_array()) {
      for (const toml::node& item : *list) added.items.push_back(text_of(item));
    } else {
      added.text = text_of(node);
    }
  }

  Document& document_;
  const std::string& origin_;
};

}  // namespace

void add_toml(Document& document, const std::string& text, const std::string& origin) {
  TomlReader reader(document, origin);
  reader.add(reader.parse(text), "");
}

}  // namespace sotto
