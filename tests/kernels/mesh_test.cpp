// Loops, reductions, metrics and halos.

#include <algorithm>

#include "grid.hpp"
#include "mesh/local_ghosts.hpp"
#include "mesh/loop.hpp"
#include "operators/stencil.hpp"

namespace sotto {
namespace {

class OnMesh : public testing::TestWithParam<int> {
 protected:
  /// Large enough to be cut into tiles and shared among threads, but never evenly.
  static std::array<Line, 3> large() {
    const Point cells = GetParam() == 3 ? Point{131, 19, 37} : Point{259, 131, 1};
    return lines(GetParam(), [&](int axis) { return rough_line(cells[axis]); });
  }

  static std::array<Line, 3> small(const std::array<bool, 3>& walls) {
    return lines(GetParam(), [&](int axis) { return rough_line(7 - 2 * axis, !walls[axis]); });
  }
};
INSTANTIATE_TEST_SUITE_P(Box, OnMesh, testing::Range(1, 4), dimension_name);

void add_signatures(const Box& box, const Field& field) {
  for_each(
      "test: terms", box,
      SOTTO_LAMBDA(auto at) {
        field(at) += at.i + 1e3 * at.j + 1e6 * at.k + 0.125 * at.dimensions;
      },
      when(
          false, SOTTO_LAMBDA(auto at) { field(at) = -1; }),
      when(true, components(SOTTO_LAMBDA(auto I, auto at) { field(at) = 4 * field(at) + I; })));
}

TEST_P(OnMesh, ALoopRunsItsTermsInOrderOnceAtEachPointOfItsBox) {
  TestGrid grid(large());
  const Box& cells = grid.mesh.cells();
  for (const Box& box : {cells, cells.grown(1, 1), cells.grown(-2, -1), cells.layer(0, 5),
                         cells.grown(0, -cells.extent(0))}) {
    const Field field = grid.memory.field("test", cells.layout);
    add_signatures(box, field);
    HostField expected(cells.layout.size);
    on_host(box, [&](const Point& at, std::ptrdiff_t offset) {
      expected[offset] = 64 * (at[0] + 1e3 * at[1] + 1e6 * at[2] + 0.125 * GetParam()) + 4 + 2;
    });
    EXPECT_TRUE(download(field.values) == expected);
  }
}

std::array<double, 4> count_sum_and_maxima(const Box& box, const Field& field) {
  return reduce<2, 2>(
      "test: reduce", box,
      SOTTO_LAMBDA(auto at) { return values(1, field(at), field(at), -2 - field(at)); });
}

TEST_P(OnMesh, AReductionGivesSumsAndMaximaEvenOfNegativeValues) {
  TestGrid grid(large());
  const HostField noise = grid.noise();
  const Field field = grid.on_device(noise);
  for (const Box& box : {grid.mesh.cells(), grid.mesh.closure().layer(0, 3)}) {
    long double sum = 0;
    double greatest = lowest;
    double least = -lowest;
    on_host(box, [&](const Point& /*at*/, std::ptrdiff_t offset) {
      sum += noise[offset];
      greatest = std::max(greatest, noise[offset]);
      least = std::min(least, noise[offset]);
    });
    const std::array<double, 4> found = count_sum_and_maxima(box, field);
    EXPECT_EQ(found[0], box.size());
    EXPECT_NEAR(found[1], static_cast<double>(sum), 1e-12);
    EXPECT_EQ(found[2], greatest);
    EXPECT_EQ(found[3], -2 - least);
  }
}

TEST_P(OnMesh, ASumKeepsItsDigitsAndShowsANaN) {
  TestGrid grid(large());
  const Box& box = grid.mesh.cells();
  HostField tenths(box.layout.size, 0.1);
  // Added one by one, they would be wrong in the twelfth digit.
  EXPECT_NEAR(count_sum_and_maxima(box, grid.on_device(tenths))[1] / box.size(), 0.1, 1e-15);
  tenths[box.layout.offset(130, 0, 0)] = NAN;
  EXPECT_TRUE(std::isnan(count_sum_and_maxima(box, grid.on_device(tenths))[1]));
}

#ifdef SOTTO_GUARD_DEVICE_MEMORY
TEST(DeviceMemoryDeathTest, TheHostReachesItOnlyThroughACopy) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  TestGrid grid(lines(1, [](int /*axis*/) { return rough_line(7); }));
  const Field field = grid.memory.field("test", grid.mesh.layout());
  add_signatures(grid.mesh.cells(), field);
  const std::ptrdiff_t first = grid.mesh.layout().origin;
  EXPECT_EQ(download(field.values)[first], 14);
  volatile double* const value = field.values.data() + first;
  EXPECT_DEATH(static_cast<void>(*value == 14), "SEGV");
  EXPECT_DEATH(*value = 0, "SEGV");
}
#endif

std::array<double, 7> total_volumes(const Mesh& mesh) {
  return reduce<7, 0>(
      "test: volumes", mesh.owned(at_corners), SOTTO_LAMBDA(auto at) {
        return values(cell_volume(at), face_volume(X{}, at), face_volume(Y{}, at),
                      face_volume(Z{}, at), edge_volume(X{}, at), edge_volume(Y{}, at),
                      edge_volume(Z{}, at));
      });
}

TEST_P(OnMesh, CellsFacesAndEdgesEachFillTheBoxOnce) {
  for (const std::array<bool, 3>& walls :
       {std::array{false, false, false}, {false, true, false}, {true, true, true}}) {
    for (const double total : total_volumes(Mesh(small(walls)))) EXPECT_NEAR(total, 1, 1e-15);
  }
}

/// The cell that a ghost stands for: its periodic image, or its neighbour inside a wall.
std::ptrdiff_t source_of(const Mesh& mesh, Point at) {
  for (int axis = 0; axis < 3; ++axis) {
    const int cells = mesh.line(axis).cells();
    at[axis] =
        mesh.line(axis).periodic ? (at[axis] + cells) % cells : std::clamp(at[axis], 0, cells - 1);
  }
  return mesh.layout().offset(at[0], at[1], at[2]);
}

TEST_P(OnMesh, AHaloWrapsAndMirrorsEveryFieldOfABatchWithItsCorners) {
  WallRules odd_below;
  for (auto& sides : odd_below) sides[0].kind = WallRule::reflect;
  const WallRules even;
  for (int mask = 0; mask < 1 << GetParam(); ++mask) {
    const std::array<bool, 3> walls{(mask & 1) != 0, (mask & 2) != 0, (mask & 4) != 0};
    TestGrid grid(small(walls));
    const HostField noise = grid.noise();
    const Field first = grid.on_device(noise);
    const Field second = grid.on_device(noise);
    const FloatField single{
        grid.memory.copy_of("test", std::vector<float>(noise.begin(), noise.end()))};
    grid.halo.fill(HaloBatch().add(first, even).add(second, odd_below));
    grid.halo.fill(single, &even);

    HostField mirrored = noise;
    HostField reflected = noise;
    on_host(grid.mesh.cells().grown(1, 1), [&](const Point& at, std::ptrdiff_t offset) {
      reflected[offset] = mirrored[offset] = noise[source_of(grid.mesh, at)];
      for (int axis = 0; axis < 3; ++axis)
        reflected[offset] *= walls[axis] && at[axis] < 0 ? -1 : 1;
    });
    EXPECT_EQ(download(first.values), mirrored) << mask;
    EXPECT_EQ(download(second.values), reflected) << mask;
    EXPECT_EQ(download(single.values), std::vector<float>(mirrored.begin(), mirrored.end()))
        << mask;
  }
}

TEST_P(OnMesh, AWallGivesAValueOrAGradientThatVariesAlongIt) {
  for (int axis = 0; axis < GetParam(); ++axis) {
    TestGrid grid(small(on_faces(axis)));
    const Box& cells = grid.mesh.cells();
    const SideValues side = side_values(grid.memory, cells, axis);
    HostField offsets = grid.noise();
    offsets.resize(side.values.size());
    upload(offsets, side.values);
    WallRules rules;
    rules[axis] = {WallRule{WallRule::reflect, side}, WallRule{WallRule::mirror, side}};
    const Field field = grid.on_device(grid.noise());
    grid.halo.fill(field, rules);

    const HostField found = download(field.values);
    const std::ptrdiff_t step = cells.layout.stride(axis);
    const std::ptrdiff_t across = cells.end[axis] * step;
    on_host(cells.layer(axis, 0), [&](const Point& at, std::ptrdiff_t low) {
      const double given = offsets[side.offset(at[0], at[1], at[2])];
      EXPECT_EQ(found[low - step], given - found[low]);
      EXPECT_EQ(found[low + across], given + found[low + across - step]);
    });
  }
}

TEST_P(OnMesh, OneLaunchFillsGhostsAsGoingSideBySideDoes) {
  std::mt19937 random(7);
  const auto choose = [&](int count) { return static_cast<int>(random() % count); };
  for (int trial = 0; trial < 60; ++trial) {
    TestGrid grid(small({choose(3) > 0, choose(3) > 0, choose(3) > 0}));
    const Box& cells = grid.mesh.cells();
    VectorRules rules;
    Vector at_once;
    Vector by_sides;
    for (int n = 0; n < 3; ++n) {
      for (int side = 0; side < 6; ++side) {
        WallRule& rule = rules[n][side / 2][side % 2];
        rule.kind = static_cast<WallRule::Kind>(choose(4));
        if (choose(2) == 0) continue;
        rule.offset = side_values(grid.memory, cells, side / 2);
        HostField offsets(rule.offset.values.size());
        for (double& offset : offsets) offset = choose(1000) / 7.0;
        upload(offsets, rule.offset.values);
      }
      const HostField noise = grid.noise();
      at_once.components[n] = grid.on_device(noise);
      by_sides.components[n] = grid.on_device(noise);
    }
    const bool walls_only = trial % 3 == 0;
    const Neighbours& neighbours = grid.mesh.neighbours();
    fill_local_ghosts(cells, neighbours, HaloBatch().add(at_once, rules), walls_only);
    if (walls_only) {
      grid.halo.refill_walls(by_sides, rules);
    } else {
      grid.halo.fill(by_sides, rules);
    }
    for (int n = 0; n < 3; ++n)
      ASSERT_EQ(download(at_once[n].values), download(by_sides[n].values)) << trial;
  }
}

TEST_P(OnMesh, PointsOnAWallVanishOrAreLeftAlone) {
  for (int axis = 0; axis < GetParam(); ++axis) {
    for (int side = 0; side < 2; ++side) {
      TestGrid grid(small(on_faces(axis)));
      WallRules rules;
      rules[axis][side].kind = WallRule::vanish;
      rules[axis][1 - side].kind = WallRule::untouched;
      const HostField noise = grid.noise();
      const Field field = grid.on_device(noise);
      grid.halo.fill(field, rules);
      const HostField found = download(field.values);
      on_host(grid.mesh.owned(on_faces(axis)), [&](const Point& at, std::ptrdiff_t offset) {
        EXPECT_EQ(found[offset],
                  at[axis] == side * grid.mesh.cells().end[axis] ? 0 : noise[offset]);
      });
    }
  }
}

}  // namespace
}  // namespace sotto
