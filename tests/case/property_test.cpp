#include <cmath>
#include <cstring>
#include <random>
#include <sstream>

#include "case/keys.hpp"
#include "case/shipped.hpp"
#include "case/support.hpp"
#include "case/text.hpp"

namespace sotto {
namespace {

/// Every member of a case, exactly, by a route that shares nothing with to_toml but the keys.
struct Fingerprint {
  std::ostringstream out;

  template <class Value>
  void add(const Value& value) {
    out << std::hexfloat << value << ' ';
  }
  template <class Value>
  void add(const std::optional<Value>& value) {
    value ? add(*value) : add(std::string("none"));
  }
  void add(const Formula& formula) { add(formula.text); }
  template <class Value, std::size_t N>
  void add(const std::array<Value, N>& list) {
    for (const Value& item : list) add(item);
  }
  void add(const Words& words) {
    for (const std::string& word : words) add(word);
  }
  void add(CellCounts cells) {
    for (const Case::Direction& direction : *cells.grid) add(direction.cells);
  }
  void add(Extent extent) {
    add(extent.direction->low);
    add(extent.direction->high);
  }
  void add(FormulaOrWord value) { add(value.formula); }
  void add(NumberOrWord value) { add(value.number); }
  void add(WallVelocity wall) {
    add(wall.velocity);
    add(wall.outflow);
  }
  void add(const Choice& choice) { add(choice.get()); }
  template <class Value>
  void add(Value* member) {
    add(*member);
  }
};

std::string fingerprint(Case problem) {
  Fingerprint print;
  for (const auto& [name, value] : problem.constants) {
    print.add(name);
    print.add(value);
  }
  for (const Key& key : keys_of(problem)) {
    print.add('\n' + key.name);
    std::visit([&](const auto& member) { print.add(member); }, key.member);
  }
  return print.out.str();
}

void expect_round_trip(const Case& problem) {
  EXPECT_EQ(fingerprint(parse_case(to_toml(problem))), fingerprint(problem));
}

TEST(RoundTrip, KeepsDoublesBitForBit) {
  std::mt19937_64 random(1);
  std::vector<double> values{-0.0, 5e-324, 1.7976931348623157e308, 1e15, 1e16, 0x1p63, 0.1};
  while (values.size() < 200) {
    const std::uint64_t bits = random();
    double value = 0;
    std::memcpy(&value, &bits, sizeof value);
    if (std::isfinite(value)) values.push_back(value);
  }
  Case problem = load_case("random-box");
  for (const double value : values) {
    problem.constants["c"] = value;
    problem.initial.pressure = value;
    problem.initial.random.value().seed = random();
    const Case back = parse_case(to_toml(problem));
    EXPECT_EQ(fingerprint(back), fingerprint(problem));
    EXPECT_EQ(std::strtod(back.initial.pressure.value().text.c_str(), nullptr), value);
  }
}

TEST(RoundTrip, KeepsEulerStepsSetInCodeBesideTheDefaultDamping) {
  Case problem;
  problem.time.end = 1;
  problem.time.dt = 0.1;
  expect_round_trip(problem);
  problem.time.euler_steps = 2;
  expect_round_trip(problem);
}

TEST(RoundTrip, KeepsAStartAtTheTimeOfTheFile) {
  Case problem = load_case("random-box", {"initial.file=a.h5", "time.start=file"});
  expect_round_trip(problem);
  problem.constants["file"] = 3;
  expect_round_trip(problem);
}

TEST(RoundTrip, KeepsAnyTitleAndPath) {
  Case problem = load_case("random-box");
  for (const char* text :
       {"\"a\" 'b' \\n <&> # = [c]", "one\r\ntwo\t\x01\x7F", " 007 ", "\uFEFF\u0085",
        "\u6E26 \u0432\u0438\u0445\u0440\u044C \U0001F300 \u201Cq\u201D \u2212"}) {
    problem.title = text;
    problem.initial.file = std::string("/") + text;
    expect_round_trip(problem);
  }
}

std::string mutated(std::string text, std::mt19937& random) {
  static const std::vector<std::string> pieces{"\"",         "'",
                                               "\"\"\"",     "[",
                                               "]",          "{",
                                               "}",          "(",
                                               ")",          ",",
                                               ".",          "=",
                                               "#",          "\n",
                                               "\\",         " ",
                                               "-",          "0",
                                               "9",          "e",
                                               "e99",        "inf",
                                               "nan",        "x",
                                               "T",          "^",
                                               "?",          ":",
                                               "true",       "\u00E9",
                                               "\u2212",     "\u201C",
                                               "\xFF",       std::string(1, '\0'),
                                               "1979-05-27", "[boundary.x_low]\n"};
  for (unsigned edits = 1 + random() % 2; edits > 0; --edits) {
    const std::size_t at = random() % text.size();
    const std::size_t line = text.rfind('\n', at) + 1;
    const std::size_t line_length = text.find('\n', line) - line;
    const std::string& piece = pieces[random() % pieces.size()];
    switch (random() % 6) {
      case 0:
        text.insert(at, piece);
        break;
      case 1:
        text.replace(at, 1, piece);
        break;
      case 2:
        text.erase(at, 1 + random() % 4);
        break;
      case 3:
        text[at] = static_cast<char>(random());
        break;
      case 4:
        text.erase(line, line_length);
        break;
      default:
        text.insert(at, text.substr(line, line_length));
    }
  }
  return text;
}

TEST(Mutation, GivesACaseThatReadsBackOrAnErrorWithItsPlace) {
  std::vector<std::string> seeds(4, source_file("tests/case/every-key.toml"));
  for (const ShippedCase& shipped : shipped_cases()) seeds.emplace_back(shipped.text);
  seeds.insert(seeds.end(), 4, source_file("tests/case/research.toml"));
  std::mt19937 random(7);
  constexpr int trials = 2000;
  int accepted = 0;
  for (int trial = 0; trial < trials; ++trial) {
    const std::string text = mutated(seeds[trial % seeds.size()], random);
    SCOPED_TRACE(text);
    std::optional<Case> problem;
    try {
      problem = parse_case(text);
    } catch (const InputError& error) {
      EXPECT_TRUE(starts_with(error.what(), "case:")) << error.what();
      continue;
    }
    expect_round_trip(*problem);
    ++accepted;
  }
  EXPECT_GT(accepted, trials / 10);
  EXPECT_LT(accepted, trials * 9 / 10);
}

}  // namespace
}  // namespace sotto
