#include "case/keys.hpp"

#include <algorithm>
#include <set>

namespace sotto {
namespace {

struct KeyLister {
  std::vector<std::string> keys;

  template <class Member>
  void operator()(const std::string& key, const Member&) {
    keys.push_back(key);
  }

  template <class Section>
  bool enter(const std::string&, std::optional<Section>& section) {
    section = Section{};
    return true;
  }
};

}  // namespace

const std::vector<std::string>& all_keys() {
  static const std::vector<std::string> keys = [] {
    Case problem;
    KeyLister lister;
    for_each_key(problem, lister);
    return lister.keys;
  }();
  return keys;
}

const std::vector<std::string>& all_sections() {
  static const std::vector<std::string> sections = [] {
    std::set<std::string> names{"constants", "boundary"};
    for (const std::string& key : all_keys()) names.insert(section_of(key));
    names.erase("");
    return std::vector<std::string>(names.begin(), names.end());
  }();
  return sections;
}

std::string section_of(const std::string& key) {
  const std::size_t dot = key.rfind('.');
  return dot == std::string::npos ? "" : key.substr(0, dot);
}

std::string last_part(const std::string& key) { return key.substr(key.rfind('.') + 1); }

std::vector<std::string> rivals_of(const std::string& key) {
  const std::string section = section_of(key);
  std::vector<std::vector<std::string>> groups{{"time.dt", "time.cfl"},
                                               {"initial.density", "initial.temperature"}};
  if (section_of(section) == "boundary") {
    groups.push_back({section + ".temperature", section + ".heat_flux"});
  }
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
