#include <fmt/format.h>

#include <cstdlib>
#include <sstream>

#include "case/key_help.hpp"
#include "case/keys.hpp"
#include "case/support.hpp"
#include "case/text.hpp"

namespace sotto {
namespace {

std::string table_of(const std::string& section) {
  std::string table = "| Key | Default | Values | Meaning |\n|---|---|---|---|\n";
  for (const KeyHelp& key : explain_keys()) {
    if (section_of(key.name) != section) continue;
    table += fmt::format("| `{}` | {} | {} | {} |\n", last_part(key.name), key.default_value,
                         key.values, replaced(key.meaning, "|", "\\|"));
  }
  return table;
}

/// The manual, with each table of keys made afresh for the section whose heading it follows.
std::string with_fresh_tables(const std::string& manual) {
  std::istringstream lines(manual);
  std::string fresh;
  std::string section;
  bool in_table = false;
  for (std::string line; std::getline(lines, line);) {
    if (starts_with(line, "### [")) section = line.substr(5, line.size() - 6);
    const bool starts_table = starts_with(line, "| Key |");
    in_table = starts_table || (in_table && starts_with(line, "|"));
    if (starts_table) fresh += table_of(section);
    if (!in_table) fresh.append(line).append("\n");
  }
  return fresh;
}

TEST(Manual, HasTheTablesThatTheKeysGive) {
  const std::string page = "docs/case-file.md";
  const std::string fresh = with_fresh_tables(source_file(page));
  if (std::getenv("SOTTO_REWRITE_MANUAL") != nullptr) {
    std::ofstream(SOTTO_SOURCE_DIR "/" + page) << fresh;
  }
  EXPECT_TRUE(source_file(page) == fresh)
      << page << " differs from src/case/keys.cpp. To rewrite its tables, run\n"
      << "    cmake --build build --target manual";
  for (const KeyHelp& key : explain_keys()) {
    const std::string section = section_of(key.name);
    ASSERT_NE(fresh.find(table_of(section)), std::string::npos)
        << page << " needs a heading '### [" << section << "]' with a line '| Key |' below it";
  }
}

TEST(Manual, GivesTheTrueDefaults) {
  const std::string plain = "grid.cells = [4]\ntime.end = 1\n";
  const std::string walled = plain +
                             "physics.reynolds = 1\ninitial.random = {}\n"
                             "forcing.random = { power = 1, wavenumbers = [6, 7] }\n"
                             "scalars.NAME = {}\nplanes.NAME.x = 0\n"
                             "[boundary.x_low]\n[boundary.x_high]\n";
  const std::string averaged = plain + "[statistics]\n";
  for (const KeyHelp& key : explain_keys()) {
    if (key.default_value == "none" || key.default_value == "required") continue;
    const std::string& base = starts_with(key.name, "physics")      ? plain
                              : starts_with(key.name, "statistics") ? averaged
                                                                    : walled;
    const std::string change = key.name + "=" + replaced(key.default_value, "`", "");
    Case expected = parse_case(base);
    if (contains({"time.scheme", "time.euler_steps"}, key.name)) expected.time.damp_ringing = false;
    EXPECT_EQ(to_toml(parse_case(base, {change})), to_toml(expected)) << change;
  }
}

TEST(Manual, FindsKeysByNameOrSection) {
  const auto found = [](const std::string& name) {
    Words names;
    for (const KeyHelp& key : explain_keys(name)) names.push_back(key.name);
    return names;
  };
  EXPECT_EQ(found("time.cfl"), Words{"time.cfl"});
  EXPECT_EQ(found("Damp-Ringing"), Words{"time.damp_ringing"});
  EXPECT_EQ(found("z_ratio"), Words{"grid.z_ratio"});
  EXPECT_EQ(found("temperature"), (Words{"initial.temperature", "boundary.x_low.temperature"}));
  EXPECT_EQ(found("y_high.magnetic"), Words{"boundary.y_high.magnetic"});
  EXPECT_EQ(found("initial.random"), (Words{"initial.random.seed", "initial.random.velocity",
                                            "initial.random.magnetic_field"}));
  EXPECT_EQ(found("boundary"), found("boundary.x_low"));
  EXPECT_TRUE(refused([&] { found("reynold"); }, "did you mean 'reynolds'?"));
  EXPECT_TRUE(refused([&] { found("time.cfll"); }, "did you mean 'time.cfl'?"));
  EXPECT_TRUE(refused([&] { found("constants"); }, "a name of your own"));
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
