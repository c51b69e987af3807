// First guesses, for solutions whose course in time is known.

#include "solvers/predictor.hpp"

#include <algorithm>

#include "grid.hpp"

namespace sotto {
namespace {

/// The mean error of the guess for the last step, for a solution that is a sum of rough fields,
/// each times a curve in time.
double error_of_guess(const std::vector<Curve>& curves, const std::vector<double>& steps) {
  TestGrid grid(lines(2, [](int /*axis*/) { return smooth_line(12); }));
  std::vector<HostField> shapes(curves.size());
  std::generate(shapes.begin(), shapes.end(), [&] { return grid.noise(); });
  const auto solution = [&](double time) {
    HostField sum(shapes[0].size());
    for (std::size_t n = 0; n < curves.size(); ++n) {
      for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += curves[n](time) * shapes[n][i];
    }
    return sum;
  };

  const Field x = grid.on_device(solution(0));
  Predictor predictor(grid.mesh, {{"x", -1, x, in_cells}}, 6, grid.memory);
  predictor.restart();
  double time = 0;
  double error = 0;
  for (const double step : steps) {
    predictor.guess(step);
    const HostField guess = download(x.values);
    const HostField exact = solution(time += step);
    error = 0;
    on_host(grid.mesh.cells(), [&](const Point& /*at*/, std::ptrdiff_t offset) {
      error += std::abs(guess[offset] - exact[offset]);
    });
    upload(exact, x.values);
    predictor.record(step);
  }
  return error / grid.mesh.cells().size();
}

TEST(Predictor, ContinuesAParabolaOverUnequalSteps) {
  const std::vector<Curve> parabola{[](double t) { return 1 + t; }, [](double t) { return t * t; }};
  EXPECT_LT(error_of_guess(parabola, {0.01, 0.02, 0.005, 0.03}), 1e-9);
  EXPECT_LT(error_of_guess(parabola, {0.01, 0.02, 0.005, 0.03, 0.01, 0.02, 0.01, 0.04}), 1e-9);
}

TEST(Predictor, AddsLessNoiseThanRoundingTheRateWould) {
  const std::vector<Curve> smooth{[](double t) { return std::sin(t); },
                                  [](double t) { return std::cos(t); }};
  // A step changes the solution by 1e-3, of which single precision would lose some 1e-11.
  EXPECT_LT(error_of_guess(smooth, std::vector(12, 1e-3)), 1e-12);
}

TEST(Predictor, FollowsSoundThatRingsFromStepToStep) {
  const std::vector<Curve> ringing{[](double t) { return std::sin(t); },
                                   [](double t) { return 1e-3 * std::sin(2900 * t); },
                                   [](double t) { return 1e-3 * std::cos(2900 * t); }};
  EXPECT_LT(error_of_guess(ringing, std::vector(12, 1e-3)), 1e-8);
}

}  // namespace
}  // namespace sotto
