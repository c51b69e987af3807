#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sotto {

/// A file of cases/, built into the library so that it is found from any folder.
struct ShippedCase {
  std::string_view name, text;
};

/// In alphabetical order.
const std::vector<ShippedCase>& shipped_cases();

/// Throws InputError, with a suggestion, if there is none of that name.
const ShippedCase& shipped_case(const std::string& name);

}  // namespace sotto
