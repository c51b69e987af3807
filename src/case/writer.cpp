#include "case/writer.hpp"

#include <fmt/format.h>

#include "case/formula_text.hpp"

namespace sotto {
namespace {

std::string toml(const std::string& text) {
  std::string quoted = "\"";
  for (const char c : text) {
    const auto code = static_cast<unsigned char>(c);
    if (code < 0x20 || code == 0x7F) {
      quoted += fmt::format("\\u{:04X}", code);
    } else {
      if (c == '"' || c == '\\') quoted += '\\';
      quoted += c;
    }
  }
  return quoted + '"';
}

/// The shortest digits that give the same double back. As an integer, -0 would lose its sign.
std::string toml(double value) {
  const std::string digits = Formula(value).text;
  return digits == "-0" ? "-0.0" : digits;
}

std::string toml(int value) { return std::to_string(value); }
std::string toml(bool flag) { return flag ? "true" : "false"; }
std::string toml(const std::filesystem::path& path) {
  return toml(std::filesystem::absolute(path).string());
}

/// TOML's integers are signed.
std::string toml(std::uint64_t value) {
  const std::string digits = std::to_string(value);
  return value >> 63 == 0 ? digits : toml(digits);
}

std::string toml(const Formula& formula) {
  const std::optional<double> number = plain_number(formula.text);
  return number && Formula(*number).text == formula.text ? toml(*number) : toml(formula.text);
}

std::string toml(const VectorFormula& vector) {
  return fmt::format("[{}, {}, {}]", toml(vector[0]), toml(vector[1]), toml(vector[2]));
}

std::string toml(const Words& words) {
  std::string items;
  for (const std::string& word : words) items += (items.empty() ? "" : ", ") + toml(word);
  return '[' + items + ']';
}

template <std::size_t N>
std::string toml(const std::array<double, N>& numbers) {
  std::string items;
  for (const double number : numbers) items += (items.empty() ? "" : ", ") + toml(number);
  return '[' + items + ']';
}

std::string toml(const Choice& choice) { return toml(choice.words.at(choice.get())); }

/// Empty for a key that is left out.
template <class Value>
std::string toml(const std::optional<Value>& value) {
  return value ? toml(*value) : "";
}

std::string toml(CellCounts cells) {
  const auto& [x, y, z] = *cells.grid;
  return fmt::format("[{}, {}, {}]", x.cells, y.cells, z.cells);
}

std::string toml(Extent extent) {
  return fmt::format("[{}, {}]", toml(extent.direction->low), toml(extent.direction->high));
}

std::string toml(FormulaOrWord value) {
  return *value.formula || *value.word == '\0' ? toml(*value.formula)
                                               : toml(std::string(value.word));
}

std::string toml(NumberOrWord value) {
  return *value.number ? toml(*value.number) : toml(std::string(value.word));
}

std::string toml(WallVelocity wall) {
  if (*wall.outflow) return R"("outflow")";
  if (!*wall.velocity) return R"("free-slip")";
  const std::string components = toml(*wall.velocity);
  return components == "[0, 0, 0]" ? R"("no-slip")" : components;
}

template <class Value>
std::string toml(Value* value) {
  return toml(*value);
}

}  // namespace

std::string toml_value(const Member& member) {
  return std::visit([](const auto& value) { return toml(value); }, member);
}

std::string to_toml(const Case& problem) {
  std::string text;
  std::string section;
  const auto write = [&](const std::string& key, const std::string& value) {
    if (value.empty()) return;
    if (section_of(key) != section) {
      section = section_of(key);
      text += fmt::format("\n[{}]\n", section);
    }
    text += fmt::format("{} = {}\n", last_part(key), value);
  };
  Case copy = problem;
  for (const Key& key : keys_of(copy)) {
    if (!is_moot(problem, key.name)) write(key.name, toml_value(key.member));
    if (key.name != "title") continue;
    for (const auto& [name, value] : problem.constants) write("constants." + name, toml(value));
  }
  return text;
}

}  // namespace sotto
