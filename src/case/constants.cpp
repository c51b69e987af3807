#include "case/constants.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "case/expression.hpp"
#include "case/key_error.hpp"
#include "case/keys.hpp"
#include "case/text.hpp"

namespace sotto {
namespace {

constexpr std::size_t most_constants = 1000;

std::map<std::string, double> physics_numbers(const Case::Physics& physics) {
  return {{"mach", physics.mach},         {"gamma", physics.gamma},
          {"reynolds", physics.reynolds}, {"magnetic_reynolds", physics.magnetic_reynolds},
          {"prandtl", physics.prandtl},   {"alfven", physics.alfven}};
}

/// Evaluates each definition after those that it uses.
struct Definitions {
  const Document& document;
  std::map<std::string, double> values = physics_numbers({});
  std::map<std::string, std::string> pending{};  ///< the key of each name that awaits its value
  std::set<std::string> begun{};

  void evaluate(const std::string& name) {
    if (pending.count(name) == 0) return;
    const std::string key = pending.at(name);
    if (!begun.insert(name).second) throw KeyError(key, "is defined in terms of itself");
    const Entry& entry = *document.find(key);
    if (entry.kind != Entry::Kind::single) throw KeyError(key, "takes one value, not a list");
    blaming(key, [&] {
      const auto needed = Expression(entry.text, values, {}).constants_used();
      for (const std::string& other : needed) evaluate(other);
      values[name] = Expression(entry.text, values, {})({});
    });
    pending.erase(name);
  }
};

}  // namespace

std::map<std::string, double> formula_constants(const Case& problem) {
  std::map<std::string, double> constants = physics_numbers(problem.physics);
  constants.insert(problem.constants.begin(), problem.constants.end());
  return constants;
}

void check_constant_name(const std::string& name) {
  const auto refuse = [&](const char* cause) { throw KeyError("constants." + name, cause); };
  if (!is_plain_name(name)) refuse(name_rule);
  if (physics_numbers({}).count(name) > 0) {
    refuse("this name belongs to a key of [physics]; set it there, and formulas can use it");
  }
  if (name.size() == 1 && name.find_first_of("xyztsT") == 0) {
    refuse("x, y, z, t, s and T are the variables of formulas; choose another name");
  }
  if (is_built_in(name) || lower_case(name) == "inf" || lower_case(name) == "infinity") {
    refuse("formulas already have a meaning for this name; choose another");
  }
}

std::map<std::string, double> evaluate_constants(const Document& document) {
  Definitions definitions{document};
  std::size_t count = 0;
  for (const auto& entry : document.entries) {
    const std::string& key = entry.first;
    const std::string name = last_part(key);
    if (section_of(key) == "constants") {
      check_constant_name(name);
      if (++count > most_constants) {
        throw KeyError("constants", fmt::format("a case may have at most {}", most_constants));
      }
      definitions.values[name] = 0;
      definitions.pending[name] = key;
    } else if (section_of(key) == "physics" && physics_numbers({}).count(name) > 0) {
      definitions.pending[name] = key;
    }
  }
  while (!definitions.pending.empty()) {
    definitions.evaluate(std::string(definitions.pending.begin()->first));
  }
  return definitions.values;
}

}  // namespace sotto
