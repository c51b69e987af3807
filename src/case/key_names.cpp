#include <algorithm>
#include <set>

#include "case/keys.hpp"

namespace sotto {

Words Range::variable_names() const {
  Words names;
  for (const char letter : variables) names.emplace_back(1, letter);
  return names;
}

bool has_own_names(const std::string& section) {
  return section == "scalars" || section == "probes" || section == "planes" || section == "means";
}

std::string generic_key(const std::string& key) {
  const std::size_t dot = key.find('.');
  if (dot == std::string::npos || !has_own_names(key.substr(0, dot))) return key;
  return key.substr(0, dot + 1) + any_name +
         key.substr(std::min(key.find('.', dot + 1), key.size()));
}

void add_named(Case& problem, const std::string& key) {
  const std::string section = section_of(key);
  if (section == "scalars") problem.scalars.try_emplace(last_part(key));
  if (section == "probes") problem.probes.try_emplace(last_part(key));
  if (section == "planes") problem.planes.try_emplace(last_part(key));
  if (section == "means") problem.means.try_emplace(last_part(key));
}

void add_all_sections(Case& problem) {
  add_sections(problem, [](const std::string&) { return true; });
  for (const char* section : {"scalars.", "probes.", "planes.", "means."})
    add_named(problem, std::string(section) + any_name);
}

const Words& all_keys() {
  static const Words keys = [] {
    Case problem;
    add_all_sections(problem);
    Words names;
    for (const Key& key : keys_of(problem)) names.push_back(key.name);
    return names;
  }();
  return keys;
}

const Words& all_sections() {
  static const Words sections = [] {
    std::set<std::string> names{"constants", "boundary", "scalars", "planes"};
    for (const std::string& key : all_keys()) names.insert(section_of(key));
    names.erase("");
    return Words(names.begin(), names.end());
  }();
  return sections;
}

std::string section_of(const std::string& key) {
  const std::size_t dot = key.rfind('.');
  return dot == std::string::npos ? "" : key.substr(0, dot);
}

std::string last_part(const std::string& key) { return key.substr(key.rfind('.') + 1); }

Words rivals_of(const std::string& key) {
  const std::string section = section_of(key);
  std::vector<Words> groups{{"time.dt", "time.cfl"},
                            {"initial.density", "initial.temperature", "initial.entropy"},
                            {"initial.bottom_pressure", "initial.top_pressure"}};
  if (section_of(section) == "boundary") {
    groups.push_back({section + ".temperature", section + ".heat_flux"});
    groups.push_back({section + ".conductance", section + ".potential", section + ".current"});
  }
  if (section_of(section_of(section)) == "scalars")
    groups.push_back({section + ".value", section + ".flux"});
  if (section_of(section) == "planes")
    groups.push_back({section + ".x", section + ".y", section + ".z"});
  for (int axis = 0; axis < 3; ++axis) {
    const std::string name = "grid." + axis_name(axis);
    groups.push_back({name + "_map", name + "_first_cell", name + "_ratio"});
  }
  for (auto& group : groups) {
    const auto self = std::find(group.begin(), group.end(), key);
    if (self == group.end()) continue;
    group.erase(self);
    return group;
  }
  return {};
}

}  // namespace sotto
