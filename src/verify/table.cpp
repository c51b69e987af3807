#include "verify/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace sotto::verify {
namespace {

std::string format_line(const std::string& quantity, const std::string& measured,
                        const std::string& expected, const std::string& source,
                        const std::string& verdict) {
  return fmt::format("  {:<50} {:>12}  {:<17} {:<9} {}\n", quantity, measured, expected, source,
                     verdict);
}

std::string format_measured(const Check& check) {
  const int digits = check.expected.digits;
  if (check.measured == 0) return "0";
  if (std::abs(check.measured) < 0.01) return fmt::format("{:.{}e}", check.measured, digits - 1);
  return fmt::format("{:#.{}g}", check.measured, digits);
}

}  // namespace

std::string format_findings(const Findings& findings) {
  std::string text = fmt::format("{}: {}\n", findings.study, findings.title);
  text += format_line("quantity", "measured", "expected", "source", "verdict");
  for (const Check& check : findings.checks) {
    text += format_line(check.quantity, format_measured(check), check.expected.text, check.source,
                        check.passed() ? "pass" : "MISS");
  }
  return text + "\n";
}

std::string format_verdict(const std::vector<Findings>& table) {
  int checks = 0;
  int passed = 0;
  std::string misses;
  for (const Findings& findings : table) {
    for (const Check& check : findings.checks) {
      ++checks;
      if (check.passed()) {
        ++passed;
      } else {
        misses += fmt::format("Missed in {}: {}\n", findings.study, check.quantity);
      }
    }
  }
  return fmt::format("{}{} of {} checks passed.\n", misses, passed, checks);
}

bool all_passed(const std::vector<Findings>& table) {
  return std::all_of(table.begin(), table.end(), [](const Findings& findings) {
    return std::all_of(findings.checks.begin(), findings.checks.end(),
                       [](const Check& check) { return check.passed(); });
  });
}

}  // namespace sotto::verify
