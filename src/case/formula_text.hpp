#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace sotto {

/// The postfix operator that "^2" is respelt as, because pow takes several times as long.
constexpr const char* square_operator = "#";

/// The value of text that is one number and nothing else.
std::optional<double> plain_number(std::string_view text);

/// Gives the proper spelling of a name, which is a function's if `called`; throws if it has none.
using NameResolver = std::function<std::string(const std::string& name, bool called)>;

/// A formula as people write it, respelt for muparser. Throws InputError for what is too long or
/// too deep, and for what muparser would take in a sense that the writer did not mean.
std::string respell_formula(const std::string& formula, const NameResolver& resolve);

}  // namespace sotto
