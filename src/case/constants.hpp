#pragma once

#include <map>
#include <string>

#include "case/document.hpp"

namespace sotto {

/// Throws KeyError unless a constant may have this name.
void check_constant_name(const std::string& name);

/// The values of the constants and the physics numbers, which may be written in terms of each
/// other, in any order. Throws KeyError.
std::map<std::string, double> evaluate_constants(const Document& document);

}  // namespace sotto
