#include "verify/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sotto/case.hpp"

namespace sotto::verify {
namespace {

/// Two digits more than it takes to tell value from value + margin.
int digits_to_resolve(double value, double margin) {
  return std::max(3, 2 + static_cast<int>(std::ceil(std::log10(std::abs(value) / margin))));
}

}  // namespace

Expectation at_most(double limit) { return {-infinity, limit, fmt::format("<= {:g}", limit)}; }

Expectation at_least(double limit) { return {limit, infinity, fmt::format(">= {:g}", limit)}; }

Expectation between(double low, double high) {
  return {low, high, fmt::format("{:g} to {:g}", low, high)};
}

Expectation exactly(double value) { return {value, value, fmt::format("exactly {:g}", value)}; }

Expectation within_percent(double percent, double value) {
  const double margin = std::abs(value) * percent / 100;
  const int digits = digits_to_resolve(value, margin);
  return {value - margin, value + margin,
          fmt::format("{:.{}g} +- {:.2g}%", value, digits - 1, percent), digits};
}

Expectation rounds_to(const std::string& printed) {
  const std::size_t end = std::min(printed.find('e'), printed.size());
  const std::size_t point = printed.find('.');
  const int decimals = point < end ? static_cast<int>(end - point - 1) : 0;
  const int exponent = end < printed.size() ? std::stoi(printed.substr(end + 1)) : 0;
  const double last_place = std::pow(10.0, exponent - decimals);
  const double value = std::stod(printed);
  return {value - last_place / 2, value + last_place / 2, printed,
          digits_to_resolve(value, last_place)};
}

Expectation order(int nominal) {
  constexpr double margin = 0.2;
  return {nominal - margin, nominal + margin, fmt::format("{} +- {}", nominal, margin)};
}

}  // namespace sotto::verify
