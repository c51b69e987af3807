#pragma once

#include <string>

#include "case/keys.hpp"

namespace sotto {

/// A member's value as a case file gives it; empty for a key that is left out.
std::string toml_value(const Member& member);

}  // namespace sotto
