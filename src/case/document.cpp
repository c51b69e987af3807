#include "case/document.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "case/keys.hpp"
#include "case/text.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

/// A key may be misspelt, or be right but in the wrong section.
std::string advice_for(const std::string& key) {
  std::vector<std::string> siblings;
  std::vector<std::string> namesakes;
  for (const auto* names : {&all_sections(), &all_keys()}) {
    for (const std::string& known : *names) {
      if (section_of(known) == section_of(key)) siblings.push_back(last_part(known));
      if (last_part(known) == last_part(key)) namesakes.push_back(known);
    }
  }
  if (namesakes.empty()) return suggestion(last_part(key), siblings);
  if (namesakes.size() > 1 && nearest(last_part(key), siblings)) {
    return suggestion(last_part(key), siblings);
  }
  return fmt::format("did you mean '{}'?", namesakes.front());
}

}  // namespace

std::string key_in(const std::string& section, const std::string& name) {
  if (section == "constants" || has_own_names(section)) return section + "." + name;
  return (section.empty() ? "" : section + ".") + replaced(plain_word(name), "-", "_");
}

void Document::add(const std::string& key, const Entry& entry) {
  const auto refuse = [&](const std::string& cause) {
    const std::string shown = excerpt(key);
    throw InputError(
        fmt::format("{}: {}: {}", entry.origin, shown.substr(1, shown.size() - 2), cause));
  };
  const bool is_section = entry.kind == Entry::Kind::section;
  const std::string generic = generic_key(key);
  if (generic != key && find(section_of(key)) == nullptr) refuse(name_rule);
  if (contains(all_sections(), generic)) {
    if (!is_section) refuse(fmt::format("is a section; write [{}] with its keys below", key));
  } else if (section_of(key) == "constants" || contains(all_keys(), generic)) {
    if (is_section) refuse("takes a value, not a section");
  } else {
    refuse(fmt::format("unknown {}; {}", is_section ? "section" : "key", advice_for(generic)));
  }
  const auto [place, is_new] = entries.emplace(key, entry);
  if (!is_new && !is_section) refuse("is given twice, also at " + place->second.origin);
}

const Entry* Document::find(const std::string& key) const {
  const auto place = entries.find(key);
  return place == entries.end() ? nullptr : &place->second;
}

std::string Document::origin_of(std::string key) const {
  for (; !key.empty(); key = section_of(key)) {
    if (const Entry* entry = find(key)) return entry->origin;
  }
  return source;
}

}  // namespace sotto
