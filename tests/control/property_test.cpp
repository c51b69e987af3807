// What must hold of any case, tried on small random ones. A failure prints the case.

#include <fmt/format.h>

#include <random>

#include "support/probes.hpp"

namespace sotto {
namespace {

/// A way to pose the same problem differently.
struct Disguise {
  int turn = 0;         ///< of the axes
  bool mirror = false;  ///< of the first axis
  double length = 1;    ///< the unit of length shrinks by this, and that of speed by the next
  double speed = 1;
  double weakness = 1;  ///< a factor on the field
};

/// The same draws give the same problem, in any disguise.
class RandomCase {
 public:
  RandomCase(int seed, const Disguise& disguise) : random_(seed), as_(disguise) {
    dimensions_ = 1 + seed % 3;
    for (int axis = 0; axis < dimensions_; ++axis) walled_[axis] = pick({0, 1}) == 1;
    set_physics();
    set_grid();
    set_start();
    set_walls();
    if (pick({0, 1}) == 1) set_forcing();
    problem_.time.end = pick({0.2, 0.5}) * time_unit();
    problem_.time.cfl = 0.5;
  }

  [[nodiscard]] const Case& problem() const { return problem_; }

 private:
  double pick(std::initializer_list<double> choices) {
    return choices.begin()[random_() % choices.size()];
  }
  [[nodiscard]] double time_unit() const { return as_.length / as_.speed; }
  [[nodiscard]] int place(int axis) const { return (axis + as_.turn) % 3; }
  [[nodiscard]] double sign(int axis) const { return axis == 0 && as_.mirror ? -1 : 1; }

  /// A coordinate from -1/2 to 1/2.
  [[nodiscard]] std::string coordinate(int axis) const {
    return fmt::format("({}*{})", sign(axis) / as_.length, "xyz"[place(axis)]);
  }

  /// A smooth function, which vanishes on the walls across `pinned`.
  std::string shape(double size, int pinned = -1) {
    std::string text = fmt::format("{}", size * pick({-1, -0.5, 0.7, 1}));
    for (int axis = 0; axis < dimensions_; ++axis) {
      text += fmt::format("*sin(2*pi*{} + {})", coordinate(axis), pick({0.4, 1.1, 2.3}));
      if (axis == pinned && walled_[axis]) text += fmt::format("*cos(pi*{})", coordinate(axis));
    }
    return text;
  }

  VectorFormula vector(double size, const std::string& factor = "1") {
    VectorFormula formulas;
    for (int axis = 0; axis < 3; ++axis)
      formulas[place(axis)] = shape(size * sign(axis), axis) + "*" + factor;
    return formulas;
  }

  void set_physics() {
    Case::Physics& physics = problem_.physics;
    physics.mach = pick({0, 1e-6, 1e-5}) / as_.speed;
    physics.reynolds = pick({5, 30, 200}) / (as_.length * as_.speed);
    physics.magnetic_reynolds = pick({3, 50}) / (as_.length * as_.speed);
    physics.prandtl = pick({0.7, 5});
    physics.alfven = pick({1, 2}) / as_.speed;
  }

  void set_grid() {
    for (int axis = 0; axis < dimensions_; ++axis) {
      Case::Direction& direction = problem_.grid[place(axis)];
      direction.cells = static_cast<int>(pick({6, 7, 8})) * (4 - dimensions_);
      direction.high = as_.length / 2;
      direction.low = -direction.high;
      direction.ratio = pick({1, 1, 3});
    }
  }

  void set_start() {
    Case::Initial& initial = problem_.initial;
    initial.velocity = vector(as_.speed * pick({1e-3, 0.3, 1}));
    initial.magnetic_field = vector(as_.weakness * 0.5);
    initial.temperature = "1 + " + shape(pick({0, 0.01, 0.2}));
  }

  void set_walls() {
    for (int axis = 0; axis < dimensions_; ++axis) {
      for (int side = 0; side < 2 && walled_[axis]; ++side) {
        Case::Wall wall;
        const double kind = pick({0, 1, 2});
        if (kind == 1) wall.velocity.reset();
        if (kind == 2) {
          (*wall.velocity)[place(2 - axis / 2)] =
              fmt::format("{}*sin(9*t/{})", as_.speed, time_unit());
        }
        if (pick({0, 1}) == 1) wall.temperature = pick({0.9, 1.2});
        if (pick({0, 1}) == 1) wall.magnetic = Case::Wall::Magnetic::pseudo_vacuum;
        auto& walls = problem_.boundary[place(axis)];
        if (!walls) walls = std::array<Case::Wall, 2>{};
        (*walls)[sign(axis) < 0 ? 1 - side : side] = wall;
      }
    }
  }

  void set_forcing() {
    const double acceleration = as_.speed / time_unit();
    const std::string pulse =
        fmt::format("exp(-((t/{} - 0.1)/{})^2)", time_unit(), pick({0.01, 0.05}));
    problem_.forcing.body_force = vector(5 * acceleration, pulse);
    problem_.forcing.gravity.emplace()[place(0)] = sign(0) * acceleration * pick({0, 3, 30});
    problem_.forcing.heat_source = shape(pick({0, 1}) / time_unit()) + "*" + pulse;
  }

  std::mt19937 random_;
  Disguise as_;
  int dimensions_;
  std::array<bool, 3> walled_{};
  Case problem_;
};

Case random_case(int seed, const Disguise& disguise = {}) {
  return RandomCase(seed, disguise).problem();
}

Case with_steps(Case problem, int steps) {
  problem.time.cfl.reset();
  problem.time.end /= 2;
  problem.time.dt = problem.time.end / steps;
  return problem;
}

/// The root mean square of how a vector or scalar of `other` differs from that of `plain`, once
/// the disguise is taken off, over that of the latter's variation.
double mismatch(const Simulation& plain, const Simulation& other, const std::string& name,
                const Disguise& disguise = {}) {
  const bool scalar = name == "temperature";
  const double unit = name == "u" ? disguise.speed : (name == "B" ? disguise.weakness : 1);
  double difference = 0;
  double size = 0;
  for (int axis = 0; axis < (scalar ? 1 : 3); ++axis) {
    const auto label = [&](int d) { return scalar ? name : name + "_" + "xyz"[d % 3]; };
    const Array expected = plain.field(label(axis));
    const Array found = other.field(label(axis + disguise.turn));
    const double sign = !scalar && axis == 0 && disguise.mirror ? -1 : 1;
    for_points(expected.block.count, [&](Shape at) {
      const double value = value_at(expected, at);
      if (disguise.mirror) at[0] = expected.block.count[0] - 1 - at[0];
      Shape there{};
      for (int d = 0; d < 3; ++d) there[(d + disguise.turn) % 3] = at[d];
      difference += std::pow(sign * value_at(found, there) / unit - value, 2);
      size += std::pow(value - (scalar ? 1 : 0), 2) + (scalar ? 1e-8 : 0);
    });
  }
  return std::sqrt(difference / size);
}

class AnyCase : public testing::TestWithParam<int> {
 protected:
  static void expect_alike(const Case& plain, const Case& other, const Disguise& disguise,
                           double tolerance) {
    SCOPED_TRACE(to_toml(plain));
    const Simulation expected = run_to_end(plain);
    const Simulation found = run_to_end(other);
    for (const char* name : {"u", "B", "temperature"}) {
      EXPECT_LT(mismatch(expected, found, name, disguise), tolerance)
          << name << ", " << found.steps() << " steps";
    }
  }

  static void expect_unchanged_by(const Disguise& disguise) {
    expect_alike(with_steps(random_case(GetParam()), 16),
                 with_steps(random_case(GetParam(), disguise), 16), disguise, 1e-8);
  }
};
INSTANTIATE_TEST_SUITE_P(Seed, AnyCase, testing::Range(0, 16));

TEST_P(AnyCase, TheChosenStepAgreesWithAMuchShorterOne) {
  const Case problem = random_case(GetParam());
  Case careful = problem;
  careful.time.accuracy = 2e-3;
  careful.time.dt_max = problem.time.end / 400;
  expect_alike(careful, problem, {}, 0.01);
}

TEST_P(AnyCase, TurningAndMirroringTheAxesTurnsAndMirrorsTheResult) {
  expect_unchanged_by({1 + GetParam() % 2, GetParam() % 4 < 3});
}

TEST_P(AnyCase, RescalingTheUnitsRescalesTheResult) {
  const Disguise disguise{0, false, GetParam() % 2 == 0 ? 1e3 : 1e-2,
                          GetParam() % 4 < 2 ? 50 : 0.1};
  expect_unchanged_by(disguise);
  expect_alike(random_case(GetParam()), random_case(GetParam(), disguise), disguise, 0.01);
}

TEST_P(AnyCase, AWeakFieldScalesLinearly) {
  const Case weak = with_steps(random_case(GetParam(), {0, false, 1, 1, 1e-9}), 16);
  const Case weaker = with_steps(random_case(GetParam(), {0, false, 1, 1, 1e-20}), 16);
  expect_alike(weak, weaker, {0, false, 1, 1, 1e-11}, 1e-8);
}

}  // namespace
}  // namespace sotto
