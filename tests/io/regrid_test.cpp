#include "io/regrid.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "support/checks.hpp"

namespace sotto::test {
namespace {

using Lines = std::array<LinePair, 3>;

std::vector<double> faces_of(int cells, double bend) {
  std::vector<double> faces(cells + 1, 1);
  for (int i = 0; i < cells; ++i) {
    faces[i] = 1.0 * i / cells - bend * std::sin(2 * pi * i / cells) / (2 * pi);
  }
  return faces;
}

/// Periodic along x, with walls across y.
Lines plane(int from, int to) {
  return {{{faces_of(from, 0.3), faces_of(to, 0), true},
           {faces_of(from, 0), faces_of(to, 0.6), false},
           {{0, 1}, {0, 1}, true}}};
}

template <class Function>
Array sampled(const std::vector<double>& x, const std::vector<double>& y, int face_direction,
              const Block& block, const Function& function) {
  Array array(block);
  const auto at = [&](const std::vector<double>& faces, int d, std::int64_t n) {
    n += block.begin[d];
    return d == face_direction ? faces.at(n) : (faces.at(n) + faces.at(n + 1)) / 2;
  };
  for (std::int64_t j = 0; j < block.count[1]; ++j) {
    for (std::int64_t i = 0; i < block.count[0]; ++i)
      array(i, j, 0) = function(at(x, 0, i), at(y, 1, j));
  }
  return array;
}

template <class Function>
Array carried(const Lines& lines, const Quantity& quantity, const Block& block,
              const Function& function) {
  return regrid(lines, quantity, block, [&](const Block& part) {
    return sampled(lines[0].from, lines[1].from, quantity.face_direction, part, function);
  });
}

Block whole_plane(int cells, int face_direction = -1) {
  const Shape whole{cells + (face_direction == 0 ? 1 : 0), cells + (face_direction == 1 ? 1 : 0),
                    1};
  return {whole, {0, 0, 0}, whole};
}

double smooth(double x, double y) { return std::sin(2 * pi * x + 1) * std::exp(y); }

TEST(Regrid, IsSecondOrderUpToTheWalls) {
  for (const int direction : {-1, 0, 1}) {
    for (const double refinement : {0.625, 2.5}) {
      const auto error = [&](int from) {
        const int to = static_cast<int>(refinement * from);
        const Lines lines = plane(from, to);
        const Block block = whole_plane(to, direction);
        const Array found = carried(lines, {direction}, block, smooth);
        const Array exact = sampled(lines[0].to, lines[1].to, direction, block, smooth);
        double largest = 0;
        for (std::int64_t n = 0; n < block.size(); ++n) {
          keep_largest(largest, found.values[n] - exact.values[n]);
        }
        return largest;
      };
      if (direction >= 0) {
        EXPECT_TRUE(has_order(2, error(32), error(256), 8)) << direction << ' ' << refinement;
        continue;
      }
      // The limiter's error depends on where in its cell a peak lies, so it has only a bound.
      const double curvature = 4 * pi * pi * std::exp(1);
      for (const int cells : {32, 128, 512}) {
        EXPECT_LT(error(cells), curvature / 2 * std::pow(1.3 / cells, 2)) << cells;
      }
    }
  }
}

TEST(Regrid, ABlockIsThatPartOfTheWhole) {
  for (const int direction : {-1, 0, 1}) {
    const Array whole = carried(plane(17, 12), {direction}, whole_plane(12, direction), smooth);
    for (const std::int64_t first : {0, 4, 9}) {
      const Block block{whole.block.whole, {first, first, 0}, {3, 3, 1}};
      const Array part = carried(plane(17, 12), {direction}, block, smooth);
      for (int n = 0; n < 9; ++n) {
        EXPECT_EQ(part(n % 3, n / 3, 0), whole(first + n % 3, first + n / 3, 0));
      }
    }
  }
}

TEST(Regrid, AJumpInAScalarDoesNotOvershoot) {
  const Array found = carried(plane(8, 31), {-1, true}, whole_plane(31),
                              [](double x, double y) { return x < 0.4 && y > 0.1 ? 1000 : 1; });
  const auto [least, most] = std::minmax_element(found.values.begin(), found.values.end());
  EXPECT_GT(*least, 1 - 1e-12);
  EXPECT_LT(*most, 1000 + 1e-9);
}

}  // namespace
}  // namespace sotto::test
