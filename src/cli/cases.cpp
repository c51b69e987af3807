#include <fmt/format.h>

#include <algorithm>

#include "case/shipped.hpp"
#include "cli/command.hpp"
#include "sotto/case.hpp"

namespace sotto::cli {
namespace {

ExitStatus cases(const Arguments& arguments) {
  if (arguments.has("NAME")) {
    fmt::print("{}", shipped_case(arguments.value("NAME")).text);
    return ExitStatus::done;
  }
  std::size_t width = 0;
  for (const auto& shipped : shipped_cases()) width = std::max(width, shipped.name.size());
  for (const auto& shipped : shipped_cases()) {
    fmt::print("{:<{}}  {}\n", shipped.name, width, parse_case(std::string(shipped.text)).title);
  }
  return ExitStatus::done;
}

}  // namespace

Command cases_command() {
  return {"cases",
          "List the shipped cases, or print one to start from",
          {{"NAME", Parameter::Kind::optional, "", "The case to print"}},
          cases};
}

}  // namespace sotto::cli
