#include <algorithm>
#include <cmath>
#include <numeric>

#include "case/expression.hpp"
#include "case/support.hpp"

namespace sotto {
namespace {

Expression compile(const std::string& text) {
  return {text, {{"k", 2}, {"Re", 10}, {"RE", 20}, {"R", 5}}, {"x", "t"}};
}

TEST(Formula, MeansWhatAMathematicianMeans) {
  const double x = 3;
  const std::vector<std::pair<std::string, double>> table{
      {"-x^2", -9},
      {"-2^2", -4},
      {"-(x)^2", -9},
      {"-abs(x)^2-1", -10},
      {"k^x^2", 512},
      {"x^2 ^3", 6561},
      {"4^2.5", 32},
      {"k^20", 1048576},
      {"18/x^2*2", 4},
      {"(x^2)^2<82", 1},
      {"-x**2", -9},
      {"2^3^2", 512},
      {"2^-x*4", 0.5},
      {"2^-k^2", 0.0625},
      {"1 - -x", 4},
      {"12/-x*2", -8},
      {"12/x/2", 2},
      {"-x + 1", -2},
      {"+x", 3},
      {"pi", std::acos(-1.0)},
      {"log(x)", std::log(x)},
      {"log10(1000)", 3},
      {"log2(8)", 3},
      {"asinh(1e-20)", 1e-20},
      {"erf(x)", std::erf(x)},
      {"atan2(1, -x)", std::atan2(1, -x)},
      {"sign(-x) + sign(0)", -1},
      {"floor(-0.5)", -1},
      {"pow(x,2)", 9},
      {"max(0,5)", 5},
      {"min(x, 7, k)", 2},
      {"x > 2 && x <= 3 ? 10 : 20", 10},
      {"x < 1 ? 1 : x < 2 ? 2 : 7", 7},
      {"0.5 && 1", 1},
      {"x != 3 || t == 7", 1},
      {"1d-3", 1e-3},
      {"1.5D+2*x", 450},
      {".5 + 1.", 1.5},
      {"1_000", 1000},
      {"SIN (PI/2) * X * K", 6},
      {"Re + RE", 30},
      {"Inf", infinity},
      {"x/INF", 0},
      {"\u2212x \u00D7 2\u00B7\u03C0", -6 * std::acos(-1.0)},
      {"1e\u22123", 1e-3},
      {"x +\n\t1", 4}};
  for (const auto& [text, value] : table) EXPECT_EQ(compile(text)({x, 7}), value) << text;
}

TEST(Formula, IsNotRearranged) {
  const double x = std::nextafter(0.1, 1.0);
  EXPECT_EQ(compile("(x - 0.1)*1e17")({x, 0}), (x - 0.1) * 1e17);
  EXPECT_EQ(compile("(x + 0)*inf")({x, 0}), infinity);
}

TEST(Formula, RefusesWhatCouldBeMisread) {
  const std::vector<std::pair<std::string, std::string>> table{{"0,5*x", "decimal comma"},
                                                               {"max(1, x^2,5)", "decimal comma"},
                                                               {"sin(0,5)", "decimal comma"},
                                                               {"(1, 5)", "decimal comma"},
                                                               {"max(x, 0,5)", "decimal comma"},
                                                               {"0 < x < 1", "do not chain"},
                                                               {"x = 1", "'=='"},
                                                               {"2x", "* is missing"},
                                                               {"k(x + 1)", "* is missing"},
                                                               {"(x)(x)", "* is missing"},
                                                               {"1 000", "* is missing"},
                                                               {"1.2.3", "not a double"},
                                                               {"1e999", "not a double"},
                                                               {"sin(x", "never closed"},
                                                               {"x)", "closes nothing"},
                                                               {"x +", "ends too soon"},
                                                               {" ", "empty"},
                                                               {"sqr(x)", "did you mean 'sqrt'"},
                                                               {"pii", "did you mean 'pi'"},
                                                               {"y", "choose from x, t"},
                                                               {"sin x", "is a function"},
                                                               {"pow(x)", "two arguments"},
                                                               {"pow(x, 1, 2)", "too many"},
                                                               {"x ? 1", "condition ? a : b"},
                                                               {"T", "t is time"},
                                                               {"re", "could be"},
                                                               {"r/R", "only 'R' is defined"},
                                                               {"nan", "NaN"},
                                                               {"\u201Cx\u201D", "curly quotes"},
                                                               {"x\u00B2", "'\u00B2'"}};
  for (const auto& row : table) EXPECT_TRUE(refused([&] { compile(row.first); }, row.second));
}

TEST(Formula, HasLimitsOnLengthAndDepth) {
  const auto nested = [](int depth) {
    return std::string(depth, '(') + "x" + std::string(depth, ')');
  };
  EXPECT_EQ(compile(nested(100))({3, 0}), 3);
  EXPECT_TRUE(refused([&] { compile(nested(101)); }, "100 levels"));

  std::string sum = " x";
  while (sum.size() < 10'000) sum += "+x";
  EXPECT_EQ(compile(sum)({1, 0}), 5000);
  EXPECT_TRUE(refused([&] { compile(sum + " "); }, "10000 characters"));
}

TEST(Formula, KnowsItsVariablesAndSurvivesAMove) {
  Expression moved = compile("k*pi");
  EXPECT_TRUE(moved.is_constant());
  moved = compile("k*X");
  EXPECT_FALSE(moved.is_constant());
  EXPECT_TRUE(moved.uses("x"));
  EXPECT_FALSE(moved.uses("t"));
  EXPECT_EQ(moved({4, 0}), 8);
  EXPECT_THROW(moved({4}), Error);
}

TEST(Formula, SeesThePhysicsOfACaseBuiltInCode) {
  Case problem;
  problem.physics.alfven = 4;
  problem.constants["k"] = 3;
  EXPECT_EQ(Expression("k*alfven + 1/reynolds", formula_constants(problem), {})({}), 12);
}

Case::Direction direction(int cells) {
  Case::Direction result;
  result.cells = cells;
  result.low = -0.1;
  result.high = 0.3;  // low + (high - low) rounds to another number
  return result;
}

std::vector<double> widths(const Case::Direction& grid) {
  std::vector<double> faces = grid.faces({{"a", 0.3}});
  EXPECT_EQ(faces.size(), grid.cells + 1U);
  EXPECT_EQ(faces.front(), grid.low);
  EXPECT_EQ(faces.back(), grid.high);
  std::adjacent_difference(faces.begin(), faces.end(), faces.begin());
  return {faces.begin() + 1, faces.end()};
}

TEST(Faces, AreUniformOrFollowTheMap) {
  Case::Direction grid = direction(4);
  for (const double width : widths(grid)) EXPECT_NEAR(width, 0.1, 1e-16);
  grid.map = "s - a*sin(2*pi*s)/(2*pi)";
  EXPECT_NEAR(widths(grid)[0], 0.4 * (0.25 - 0.3 / (2 * std::acos(-1.0))), 1e-16);
}

TEST(Faces, ClusterSymmetricallyAsAsked) {
  for (const int cells : {3, 4, 37, 128}) {
    Case::Direction grid = direction(cells);
    grid.first_cell = 1e-5;
    EXPECT_NEAR(widths(grid).front(), 1e-5, 1e-15);
    EXPECT_NEAR(widths(grid).back(), 1e-5, 1e-15);

    grid.first_cell.reset();
    for (const double ratio : {1.0, 1.001, 500.0}) {
      grid.ratio = ratio;
      const std::vector<double> width = widths(grid);
      const auto [least, most] = std::minmax_element(width.begin(), width.end());
      EXPECT_NEAR(*most / *least, ratio, 1e-10 * ratio) << cells;
      for (int i = 0; i < cells; ++i) EXPECT_NEAR(width[i], width[cells - 1 - i], 1e-15);
    }
  }
}

}  // namespace
}  // namespace sotto
