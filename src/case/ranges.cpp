#include "case/ranges.hpp"

#include <fmt/format.h>

#include <cmath>

#include "case/constants.hpp"
#include "case/encoding.hpp"
#include "case/expression.hpp"
#include "case/height_table.hpp"
#include "case/key_error.hpp"
#include "case/keys.hpp"
#include "case/state.hpp"

namespace sotto {
namespace {

struct RangeCheck {
  const Range& range;
  const std::map<std::string, double>& constants;
  const Case& problem;

  void check(double value) const {
    if (value >= range.least && value <= range.greatest) return;
    throw InputError(fmt::format("must be {}, not {}", range.description, value));
  }

  void check(const Formula& formula) const {
    if (names_table(formula)) {
      if (range.tables) return check(formula.text);
      throw InputError("takes no table; only the initial density, temperature and entropy do");
    }
    const Expression expression(formula, constants,
                                range.state ? state_variables(problem) : range.variable_names());
    if (expression.is_constant()) check(expression({}));
  }

  template <class Value, std::size_t N>
  void check(const std::array<Value, N>& list) const {
    for (const Value& item : list) check(item);
  }

  void check(const std::string& text) const {
    if (!is_utf8(text)) throw InputError("is not valid UTF-8");
    if (text.size() > 10'000) throw InputError("is longer than 10000 bytes");
    if (text.find('\0') != std::string::npos) throw InputError("holds a null character");
  }

  void check(const std::filesystem::path& path) const {
    if (path.empty()) throw InputError("the file's name is empty");
    check(path.string());
  }

  void check(CellCounts cells) const {
    for (const Case::Direction& direction : *cells.grid) check(direction.cells);
  }

  void check(Extent extent) const {
    const double low = extent.direction->low;
    const double high = extent.direction->high;
    check(low);
    check(high);
    if (low < high && std::isfinite(high - low)) return;
    throw InputError(
        fmt::format("must go from low to high over a finite length, not from {} to {}", low, high));
  }

  void check(const Choice&) const {}
  void check(const Words&) const {}
  void check(FormulaOrWord value) const { check(value.formula); }
  void check(NumberOrWord value) const { check(value.number); }
  void check(WallVelocity wall) const { check(wall.velocity); }

  template <class Value>
  void check(std::optional<Value>* value) const {
    if (*value) check(**value);
  }

  template <class Value>
  void check(Value* value) const {
    check(*value);
  }
};

}  // namespace

void check_ranges(const Case& problem) {
  const std::map<std::string, double> constants = formula_constants(problem);
  const auto check = [&](const std::string& name, const Member& member, const Range& range) {
    blaming(name, [&] {
      std::visit(
          [&](const auto& value) {
            RangeCheck{range, constants, problem}.check(value);
          },
          member);
    });
  };
  Case copy = problem;
  const std::vector<Key> keys = keys_of(copy);

  // Physics numbers spoil the constants that use them, and those the other keys: blame the source.
  for (const Key& key : keys) {
    if (section_of(key.name) == "physics") check(key.name, key.member, key.range);
  }
  for (auto& [name, value] : copy.constants) {
    check_constant_name(name);
    check("constants." + name, &value, {});
  }
  for (const Key& key : keys) {
    if (section_of(key.name) != "physics") check(key.name, key.member, key.range);
  }
}

}  // namespace sotto
