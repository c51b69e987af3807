#include <set>
#include <sstream>

#include "case/keys.hpp"
#include "case/support.hpp"
#include "case/text.hpp"

namespace sotto {
namespace {

/// The rows of the manual's tables of keys: each full key, and its default if that is a value.
std::map<std::string, std::string> documented_keys() {
  std::istringstream manual(source_file("docs/case-file.md"));
  std::map<std::string, std::string> rows;
  std::string section;
  for (std::string line; std::getline(manual, line);) {
    if (starts_with(line, "### [")) section = line.substr(5, line.size() - 6) + ".";
    if (!starts_with(line, "| `")) continue;
    const std::size_t end = line.find('`', 3);
    const std::string rest = line.substr(end + 4);
    rows[section + line.substr(3, end - 3)] =
        rest[0] == '`' ? rest.substr(1, rest.find('`', 1) - 1) : "";
  }
  return rows;
}

TEST(Manual, ListsExactlyTheReadersKeys) {
  std::set<std::string> documented;
  for (const auto& row : documented_keys()) {
    for (const std::string axis : {"x", "y", "z"}) {
      for (const char* side : {"_low", "_high"}) {
        documented.insert(
            replaced(replaced(row.first, "x_low", axis + side), "grid.x", "grid." + axis));
      }
    }
  }
  EXPECT_EQ(documented, std::set<std::string>(all_keys().begin(), all_keys().end()));
}

TEST(Manual, GivesTheTrueDefaults) {
  const std::string plain = "grid.cells = [4]\ntime.end = 1\n";
  const std::string walled = plain +
                             "physics.reynolds = 1\ninitial.random = {}\n"
                             "[boundary.x_low]\n[boundary.x_high]\n";
  for (const auto& [key, value] : documented_keys()) {
    if (value.empty()) continue;
    const std::string& base = starts_with(key, "physics") ? plain : walled;
    const std::string change = std::string(key).append("=").append(value);
    EXPECT_EQ(to_toml(parse_case(base, {change})), to_toml(parse_case(base))) << change;
  }
}

TEST(Manual, HasExamplesThatAreValid) {
  for (const char* page : {"docs/case-file.md", "docs/units.md"}) {
    const std::string text = source_file(page);
    const std::size_t fence = text.find("```toml\n");
    ASSERT_NE(fence, std::string::npos) << page;
    const std::size_t start = fence + 8;
    EXPECT_NO_THROW(parse_case(text.substr(start, text.find("```", start) - start))) << page;
  }
}

}  // namespace
}  // namespace sotto
