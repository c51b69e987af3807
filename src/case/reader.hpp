#pragma once

#include "case/document.hpp"
#include "sotto/case.hpp"

namespace sotto {

/// Gives each entry its meaning and fills in the defaults, without validating. Throws KeyError.
Case read_case(const Document& document);

}  // namespace sotto
