#include <fmt/format.h>

#include <algorithm>

#include "case/document.hpp"
#include "case/encoding.hpp"
#include "case/key_error.hpp"
#include "case/keys.hpp"
#include "case/text.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

/// A constant is matched as in formulas: exactly, or else in any letter case.
std::string as_defined(const Document& document, const std::string& key) {
  if (document.find(key) != nullptr) return key;
  for (const auto& entry : document.entries) {
    if (lower_case(entry.first) == lower_case(key)) return entry.first;
  }
  return key;
}

/// Lists, tables and quoted text are TOML. Anything else is taken as it stands.
bool is_toml(const std::string& key, std::string_view value) {
  if (key == "title" || key == "initial.file") {
    return value.size() > 1 && (value[0] == '"' || value[0] == '\'') && value.back() == value[0];
  }
  return value.find_first_of("\"'[{") == 0;
}

/// Returns the key that was set.
std::string apply_override(Document& document, const std::string& change) {
  const std::string origin = "override " + excerpt(change);
  const std::size_t equals = change.find('=');
  const std::string_view value = trimmed(std::string_view(change).substr(equals + 1));
  if (equals == std::string::npos || value.empty()) {
    throw InputError(origin + ": expected section.key=value");
  }

  std::string key;
  std::string_view path = trimmed(std::string_view(change).substr(0, equals));
  for (auto dot = path.find('.'); dot != std::string::npos; dot = path.find('.')) {
    key = key_in(key, std::string(path.substr(0, dot)));
    document.add(key, {Entry::Kind::section, {}, {}, origin, true});
    path.remove_prefix(dot + 1);
  }
  key = as_defined(document, key_in(key, std::string(path)));

  auto& entries = document.entries;
  entries.erase(key);
  entries.erase(entries.lower_bound(key + '.'), entries.lower_bound(key + '/'));  // keys below it
  for (const std::string& rival : rivals_of(key)) entries.erase(rival);
  // A saved case spells out this default, which must not outlast the choice of a scheme.
  const Entry* damping = document.find("time.damp_ringing");
  if ((key == "time.scheme" || key == "time.euler_steps") && damping != nullptr &&
      !damping->overridden) {
    entries.erase("time.damp_ringing");
  }

  if (is_toml(key, value)) {
    add_toml(document, fmt::format("{} = {}", key, replaced(std::string(value), "\n", " ")),
             origin);
  } else {
    document.add(key, {Entry::Kind::single, std::string(value), {}, origin, true});
  }
  return key;
}

bool mentions(const std::string& formula, const std::string& name) {
  std::string words = ' ' + lower_case(formula) + ' ';
  std::replace_if(
      words.begin(), words.end(), [](char c) { return !is_name_character(c); }, ' ');
  return words.find(' ' + lower_case(name) + ' ') != std::string::npos;
}

bool is_used(const Document& document, const std::string& name) {
  for (const auto& [key, entry] : document.entries) {
    if (key != "title" && mentions(entry.text, name)) return true;
    for (const std::string& item : entry.items) {
      if (mentions(item, name)) return true;
    }
  }
  return false;
}

}  // namespace

void apply_overrides(Document& document, const std::vector<std::string>& overrides) {
  std::vector<std::string> defined;
  for (const auto& entry : document.entries) {
    if (section_of(entry.first) == "constants") defined.push_back(last_part(entry.first));
  }

  std::vector<std::string> keys;
  keys.reserve(overrides.size());
  for (const std::string& change : overrides) {
    const std::string text =
        blaming("override " + excerpt(change), [&] { return decode_text(change); });
    keys.push_back(apply_override(document, text));
  }

  // A constant that nothing uses would leave the run unchanged without a word.
  for (const std::string& key : keys) {
    if (section_of(key) != "constants" || is_used(document, last_part(key))) continue;
    if (std::find(defined.begin(), defined.end(), last_part(key)) != defined.end()) continue;
    throw InputError(
        fmt::format("{}: {}: no formula uses this constant{}", document.origin_of(key), key,
                    defined.empty() ? "" : "; " + suggestion(last_part(key), defined)));
  }
}

}  // namespace sotto
