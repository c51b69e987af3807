#pragma once

#include <string>
#include <vector>

namespace sotto {

/// A key as it is explained to a user. What one would type stands between backticks.
struct KeyHelp {
  std::string name;
  std::string default_value;  ///< or "none", or "required"
  std::string values;
  std::string meaning;
};

/// Every key, or those of the section or key of that name, which may leave out its leading parts.
/// The first direction and wall stand for the others. Throws InputError for an unknown name.
std::vector<KeyHelp> explain_keys(const std::string& name = "");

}  // namespace sotto
