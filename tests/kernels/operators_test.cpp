// Every operator and term against calculus, and the identities that conservation rests on.

#include "grid.hpp"
#include "mesh/loop.hpp"
#include "physics/energy.hpp"
#include "physics/induction.hpp"
#include "physics/lorentz.hpp"
#include "physics/transport.hpp"
#include "physics/viscous.hpp"

namespace sotto {
namespace {

enum class Term {
  gradient,
  divergence,
  corner_divergence,
  curl_on_edge,
  curl_on_face,
  face_mean,
  edge_mean,
  cell_mean,
  convection,
  lorentz,
  conservative_lorentz,
  motional,
  viscous,
  heating,
  conduction
};

struct Inputs {
  Field scalar;  ///< in cells; also the viscosity and the conductivity
  Field temperature;
  Vector u, b;  ///< on faces; b is also the mass flux and the transport velocity
  Vector e;     ///< on edges
};

template <int N, int D>
SOTTO_INLINE double term_at(Term term, Axis<N> I, const Inputs& in, Index<D> at) {
  const auto shear = [&](auto J) {
    return edges_to_cell(
        J, [&](auto edge) { return shear_heating(J, in.scalar, in.u, in.b, edge); }, at);
  };
  // clang-format off
  switch (term) {
    case Term::gradient: return gradient(I, in.scalar, at);
    case Term::divergence: return divergence(in.u, at);
    case Term::corner_divergence: return divergence_at_corner(in.e, at);
    case Term::curl_on_edge: return curl_on_edge(I, in.b, at);
    case Term::curl_on_face: return curl_on_face(I, in.e, at);
    case Term::face_mean: return volume_mean_down(I, in.scalar, at);
    case Term::edge_mean: return cells_to_edge(I, in.scalar, at);
    case Term::cell_mean: return edges_to_cell(I, in.e[I], at);
    case Term::convection: return convection(I, in.b, in.u[I], at);
    case Term::lorentz: return lorentz_force(I, in.b, at);
    case Term::conservative_lorentz: return conservative_lorentz_force(I, in.b, at);
    case Term::motional: return motional_field(I, in.u, in.b, at);
    case Term::viscous: return viscous_force(I, in.scalar, in.u, at);
    case Term::heating: return normal_heating(in.scalar, in.u, in.b, at) + sum_over_axes(shear);
    default: return conduction(I, in.scalar, in.temperature, at);
  }
  // clang-format on
}

/// On a periodic grid, with ghosts. A scalar term is repeated in all three components.
Vector evaluate(TestGrid& grid, Term term, const Inputs& in) {
  Vector result = grid.memory.vector("test", grid.mesh.layout());
  for_each_near("test: term", grid.mesh.cells(), components(SOTTO_LAMBDA(auto I, auto at) {
                  result[I](at) = term_at(term, I, in, at);
                }));
  grid.halo.fill(result, VectorRules{});
  return result;
}

using Place = Staggering (*)(int axis);
Staggering cell_place(int /*axis*/) { return in_cells; }
Staggering corner_place(int /*axis*/) { return at_corners; }

using Exact = std::function<double(int component, const Position&)>;

/// Periodic waves, and calculus on them by differences far finer than any grid.
struct Waves {
  int dimensions;

  [[nodiscard]] double wave(int n, const Position& r) const {
    return std::sin(2 * pi * (r[0] + (n % 2 == 0 ? r[1] : -r[1]) + (n % 3 == 0 ? r[2] : -r[2])) +
                    n);
  }
  [[nodiscard]] double derivative(int axis, const Function& f, const Position& r) const {
    constexpr double step = 1e-4;
    Position above = r;
    Position below = r;
    above[axis] += step;
    below[axis] -= step;
    return axis < dimensions ? (f(above) - f(below)) / (2 * step) : 0;
  }
  [[nodiscard]] double derivative(int axis, const Exact& v, int i, const Position& r) const {
    return derivative(
        axis, [&](const Position& near) { return v(i, near); }, r);
  }
  [[nodiscard]] double div(const Exact& v, const Position& r) const {
    return derivative(0, v, 0, r) + derivative(1, v, 1, r) + derivative(2, v, 2, r);
  }
  [[nodiscard]] Exact curl(const Exact& v) const {
    return [this, v](int i, const Position& r) {
      const int j = (i + 1) % 3;
      const int k = (i + 2) % 3;
      return derivative(j, v, k, r) - derivative(k, v, j, r);
    };
  }
  static Exact cross(const Exact& a, const Exact& b) {
    return [=](int i, const Position& r) {
      return a((i + 1) % 3, r) * b((i + 2) % 3, r) - a((i + 2) % 3, r) * b((i + 1) % 3, r);
    };
  }
};

class Accuracy : public testing::TestWithParam<int> {
 protected:
  const Waves waves_{GetParam()};
  const Exact scalar_ = [this](int, const Position& r) { return 2 + waves_.wave(0, r); };
  const Exact temperature_ = [this](int, const Position& r) { return waves_.wave(1, r); };
  const Exact u_ = [this](int i, const Position& r) { return 0.3 + waves_.wave(2 + i, r); };
  const Exact b_ = [this](int i, const Position& r) { return 0.5 + waves_.wave(6 + i, r); };

  [[nodiscard]] double stress(int i, int j, const Position& r) const {
    return scalar_(0, r) * (waves_.derivative(j, u_, i, r) + waves_.derivative(i, u_, j, r) -
                            (i == j ? 2 * waves_.div(u_, r) / 3 : 0));
  }

  void expect_second_order(Term term, Place place, const Exact& exact) {
    EXPECT_TRUE(has_order(2, error(16, term, place, exact), error(32, term, place, exact)))
        << "term " << static_cast<int>(term);
  }

 private:
  [[nodiscard]] double error(int cells, Term term, Place place, const Exact& exact) const {
    TestGrid grid(lines(GetParam(), [&](int /*axis*/) { return smooth_line(cells); }));
    const auto field = [&](const Exact& f, Place where, int i) {
      return grid.on_device(grid.sample(where(i), [&](const Position& r) { return f(i, r); }));
    };
    const auto vector = [&](const Exact& f, Place where) {
      return Vector{{field(f, where, 0), field(f, where, 1), field(f, where, 2)}};
    };
    const Vector result =
        evaluate(grid, term,
                 {field(scalar_, cell_place, 0), field(temperature_, cell_place, 0),
                  vector(u_, on_faces), vector(b_, on_faces), vector(u_, on_edges)});
    double sum = 0;
    double count = 0;
    for (int i = 0; i < 3; ++i) {
      const HostField found = download(result[i].values);
      on_host(grid.mesh.cells(), [&](const Point& at, std::ptrdiff_t offset) {
        if (at[1] % (cells / 8) != 0 || at[2] % (cells / 4) != 0) return;  // calculus is slow
        sum += square(found[offset] - exact(i, grid.position(at, place(i))));
        ++count;
      });
    }
    return std::sqrt(sum / count);
  }
};
INSTANTIATE_TEST_SUITE_P(Stretched, Accuracy, testing::Range(1, 4), dimension_name);

TEST_P(Accuracy, GradientDivergenceAndCurl) {
  const Exact div = [&](int, const Position& r) { return waves_.div(u_, r); };
  expect_second_order(Term::gradient, on_faces, [&](int i, const Position& r) {
    return waves_.derivative(i, scalar_, 0, r);
  });
  expect_second_order(Term::divergence, cell_place, div);
  expect_second_order(Term::corner_divergence, corner_place, div);
  expect_second_order(Term::curl_on_edge, on_edges, waves_.curl(b_));
  expect_second_order(Term::curl_on_face, on_faces, waves_.curl(u_));
}

TEST_P(Accuracy, Means) {
  expect_second_order(Term::face_mean, on_faces, scalar_);
  expect_second_order(Term::edge_mean, on_edges, scalar_);
  expect_second_order(Term::cell_mean, cell_place, u_);
}

TEST_P(Accuracy, Convection) {
  expect_second_order(Term::convection, on_faces, [&](int i, const Position& r) {
    return waves_.div([&](int j, const Position& near) { return b_(j, near) * u_(i, near); }, r);
  });
}

TEST_P(Accuracy, MagneticTerms) {
  const Exact force = Waves::cross(waves_.curl(b_), b_);
  expect_second_order(Term::lorentz, on_faces, force);
  expect_second_order(Term::conservative_lorentz, on_faces, [&](int i, const Position& r) {
    return force(i, r) + b_(i, r) * waves_.div(b_, r);
  });
  expect_second_order(Term::motional, on_edges, Waves::cross(u_, b_));
}

TEST_P(Accuracy, Diffusion) {
  expect_second_order(Term::viscous, on_faces, [&](int i, const Position& r) {
    return waves_.div([&](int j, const Position& near) { return stress(i, j, near); }, r);
  });
  expect_second_order(Term::heating, cell_place, [&](int, const Position& r) {
    double sum = 0;
    for (int n = 0; n < 9; ++n)
      sum += stress(n / 3, n % 3, r) * waves_.derivative(n % 3, b_, n / 3, r);
    return sum;
  });
  expect_second_order(Term::conduction, on_faces, [&](int i, const Position& r) {
    return scalar_(0, r) * waves_.derivative(i, temperature_, 0, r);
  });
}

/// Noise on a periodic grid.
class NoisyGrid : public TestGrid {
 public:
  explicit NoisyGrid(const std::array<Line, 3>& lines)
      : TestGrid(lines), in{field(), field(), vector(), vector(), vector()} {}

  Inputs in;

  Vector operator()(Term term) { return evaluate(*this, term, in); }

  /// Makes b the curl of noise, plus a uniform field.
  void make_solenoidal() {
    in.b = (*this)(Term::curl_on_face);
    for (const Field& component : in.b.components) {
      HostField values = download(component.values);
      for (double& value : values) value = 0.5 + value / 10;
      upload(values, component.values);
    }
  }

  [[nodiscard]] double integral(const Field& a, const Field& b, const Staggering& place) const {
    const HostField first = download(a.values);
    const HostField second = download(b.values);
    double sum = 0;
    on_host(mesh.cells(), [&](const Point& at, std::ptrdiff_t offset) {
      sum += volume(at, place) * first[offset] * second[offset];
    });
    return sum;
  }
  [[nodiscard]] double integral(const Vector& a, const Vector& b, Place place) const {
    return integral(a[0], b[0], place(0)) + integral(a[1], b[1], place(1)) +
           integral(a[2], b[2], place(2));
  }
  [[nodiscard]] double total(const Field& a, const Staggering& place) {
    return integral(a, on_device(HostField(a.values.size(), 1)), place);
  }
  [[nodiscard]] double norm(const Vector& a, Place place) const {
    return std::sqrt(integral(a, a, place));
  }

 private:
  Field field() {
    Field values = on_device(noise());
    halo.fill(values, WallRules{});
    return values;
  }
  Vector vector() { return {{field(), field(), field()}}; }
};

class Identity : public testing::TestWithParam<int> {
 protected:
  NoisyGrid grid_{lines(GetParam(), [](int axis) { return rough_line(11 - 3 * axis); })};
  Inputs& in_ = grid_.in;

  static void expect_cancelling(double a, double b) {
    EXPECT_GT(std::abs(a), 1e-3);
    EXPECT_NEAR(a, -b, 1e-14 * std::max(std::abs(a), 1.0));
  }
};
INSTANTIATE_TEST_SUITE_P(Rough, Identity, testing::Range(1, 4), dimension_name);

TEST_P(Identity, ACurlHasNoDivergence) {
  in_.u = grid_(Term::curl_on_face);
  in_.e = grid_(Term::curl_on_edge);
  EXPECT_LT(grid_.norm(grid_(Term::divergence), cell_place), 1e-14 * grid_.norm(in_.u, on_faces));
  EXPECT_LT(grid_.norm(grid_(Term::corner_divergence), corner_place),
            1e-14 * grid_.norm(in_.e, on_edges));
}

TEST_P(Identity, AGradientHasNoCurl) {
  in_.b = grid_(Term::gradient);
  EXPECT_LT(grid_.norm(grid_(Term::curl_on_edge), on_edges), 1e-14 * grid_.norm(in_.b, on_faces));
}

TEST_P(Identity, GradientIsMinusTheAdjointOfDivergence) {
  expect_cancelling(grid_.integral(grid_(Term::gradient), in_.u, on_faces),
                    grid_.integral(grid_(Term::divergence)[0], in_.scalar, in_cells));
}

TEST_P(Identity, TheTwoCurlsAreAdjoint) {
  expect_cancelling(grid_.integral(grid_(Term::curl_on_face), in_.b, on_faces),
                    -grid_.integral(grid_(Term::curl_on_edge), in_.e, on_edges));
}

TEST_P(Identity, ConvectionMakesNoMomentumAndNoKineticEnergy) {
  grid_.make_solenoidal();
  const Vector convected = grid_(Term::convection);
  const double round_off = 1e-15 * grid_.norm(convected, on_faces);
  for (int i = 0; i < 3; ++i) {
    EXPECT_LT(std::abs(grid_.total(convected[i], on_faces(i))), round_off);
    EXPECT_LT(std::abs(grid_.integral(convected[i], in_.u[i], on_faces(i))), round_off);
  }
}

TEST_P(Identity, ConvectionByACompressingFlowOnlyCarriesEnergyWithTheMass) {
  const Vector convected = grid_(Term::convection);
  const Vector u = in_.u;
  in_.u = in_.b;
  in_.scalar = grid_(Term::divergence)[0];
  const Vector outflow = grid_(Term::face_mean);
  for (int i = 0; i < 3; ++i) {
    HostField energy = download(u[i].values);
    for (double& value : energy) value *= value / 2;
    expect_cancelling(grid_.integral(convected[i], u[i], on_faces(i)),
                      -grid_.integral(outflow[i], grid_.on_device(energy), on_faces(i)));
  }
}

TEST_P(Identity, LorentzWorkCancelsInductionWork) {
  const double lorentz_work = grid_.integral(grid_(Term::lorentz), in_.u, on_faces);
  in_.e = grid_(Term::motional);
  expect_cancelling(lorentz_work, grid_.integral(grid_(Term::curl_on_face), in_.b, on_faces));
}

TEST_P(Identity, ViscousHeatingIsWhatTheViscousForceTakes) {
  expect_cancelling(grid_.integral(grid_(Term::viscous), in_.b, on_faces),
                    grid_.total(grid_(Term::heating)[0], in_cells));
}

TEST_P(Identity, TheConservativeForceMakesNoMomentum) {
  const Vector force = grid_(Term::conservative_lorentz);
  for (int i = 0; i < 3; ++i) {
    EXPECT_LT(std::abs(grid_.total(force[i], on_faces(i))), 1e-15 * grid_.norm(force, on_faces));
  }
}

TEST_P(Identity, TheTwoLorentzForcesAgreeOnAUniformGrid) {
  NoisyGrid uniform(lines(
      GetParam(), [](int axis) { return Line{std::vector<double>(7 - axis, 0.1 * (1 + axis))}; }));
  uniform.make_solenoidal();
  const Vector usual = uniform(Term::lorentz);
  const Vector conservative = uniform(Term::conservative_lorentz);
  for (int i = 0; i < 3; ++i) {
    const HostField a = download(usual[i].values);
    const HostField b = download(conservative[i].values);
    for (std::size_t n = 0; n < a.size(); ++n) ASSERT_NEAR(a[n], b[n], 1e-12);
  }
}

TEST(TimeMean, TheRootDensityMeanTurnsMomentumIntoKineticEnergy) {
  const double u0 = 0.7;
  const double u1 = -1.9;
  const double rho0 = 0.3;
  for (const double rho1 : {0.01, 0.3, 5.0}) {
    const double u = TimeMean{}.by_root_density(u0, u1, rho0, rho1);
    EXPECT_NEAR(u * (rho1 * u1 - rho0 * u0) - u * u / 2 * (rho1 - rho0),
                (rho1 * u1 * u1 - rho0 * u0 * u0) / 2, 1e-14);
    EXPECT_DOUBLE_EQ((TimeMean{1, 1}.by_root_density(u0, u1, rho0, rho1)), u1);
  }
}

}  // namespace
}  // namespace sotto
