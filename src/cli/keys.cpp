#include <fmt/format.h>

#include "case/key_help.hpp"
#include "case/text.hpp"
#include "cli/command.hpp"

namespace sotto::cli {
namespace {

/// Prints text without its backticks, indented, and broken at spaces to fit a terminal.
void print_paragraph(const std::string& marked) {
  constexpr std::size_t width = 76;
  std::string text = replaced(marked, "`", "");
  while (!text.empty()) {
    const std::size_t end = text.size() > width ? text.rfind(' ', width) : std::string::npos;
    fmt::print("    {}\n", text.substr(0, end));
    text = end == std::string::npos ? "" : text.substr(end + 1);
  }
}

ExitStatus keys(const Arguments& arguments) {
  const char* gap = "";
  for (const KeyHelp& key : explain_keys(arguments.has("NAME") ? arguments.value("NAME") : "")) {
    fmt::print("{}{}\n", gap, key.name);
    print_paragraph(key.meaning);
    print_paragraph("Values:  " + key.values);
    print_paragraph("Default: " + key.default_value);
    gap = "\n";
  }
  return ExitStatus::done;
}

}  // namespace

Command keys_command() {
  return {"keys",
          "Explain the keys of a case file: their defaults, values and meanings",
          {{"NAME", Parameter::Kind::optional, "", "A key or a section; all if left out"}},
          keys};
}

}  // namespace sotto::cli
