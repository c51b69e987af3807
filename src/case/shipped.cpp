#include "case/shipped.hpp"

#include <fmt/format.h>

#include "case/text.hpp"
#include "sotto/error.hpp"

namespace sotto {

const std::vector<ShippedCase>& shipped_cases() {
  static const std::vector<ShippedCase> cases{
#include "shipped_cases.inc"
  };
  return cases;
}

const ShippedCase& shipped_case(const std::string& name) {
  std::vector<std::string> names;
  for (const ShippedCase& shipped : shipped_cases()) {
    if (plain_word(shipped.name) == plain_word(name)) return shipped;
    names.emplace_back(shipped.name);
  }
  throw InputError(
      fmt::format("no shipped case is called {}; {}", excerpt(name), suggestion(name, names)));
}

}  // namespace sotto
