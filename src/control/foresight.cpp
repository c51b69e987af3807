#include "control/foresight.hpp"

#include <algorithm>
#include <cmath>

namespace sotto {
namespace {

/// The ends of a step are sampled this far inside it, since a jump there does no harm.
constexpr double inset = 1.0 / 1024;
/// Changes below this part of a formula's value are rounding.
constexpr double rounding = 1e-13;

/// Centres of cells, spread evenly by irrational strides (Roberts' sequence).
std::vector<std::array<double, 3>> spread_points(const Case& problem,
                                                 const Surroundings::Changing& source,
                                                 double most) {
  constexpr std::array<double, 3> strides{0.8191725134, 0.6710436067, 0.5497004779};
  std::array<std::vector<double>, 3> faces;
  double distinct = 1;
  for (int axis = 0; axis < 3; ++axis) {
    faces[axis] = problem.grid[axis].faces(formula_constants(problem));
    if (axis == source.axis) {
      faces[axis].assign(2, source.side == 0 ? faces[axis].front() : faces[axis].back());
    }
    if (source.formula->expression.uses({"xyz"[axis]})) distinct *= faces[axis].size() - 1.0;
  }
  std::vector<std::array<double, 3>> points(std::min(2 * distinct - 1, most));
  for (std::size_t n = 0; n < points.size(); ++n) {
    for (int axis = 0; axis < 3; ++axis) {
      const std::size_t cell = std::fmod(0.5 + n * strides[axis], 1.0) * (faces[axis].size() - 1);
      points[n][axis] = (faces[axis][cell] + faces[axis][cell + 1]) / 2;
    }
  }
  return points;
}

}  // namespace

Foresight::Foresight(const Case& problem, const std::vector<Surroundings::Changing>& formulas,
                     double start)
    : start_(start) {
  // Looking ahead may cost about as much as evaluating one formula on the grid.
  const double cells = 1.0 * problem.grid[0].cells * problem.grid[1].cells * problem.grid[2].cells;
  for (const Surroundings::Changing& source : formulas) {
    const double budget = std::clamp(cells, 2048.0, 65536.0) / formulas.size();
    Signal& signal = signals_.emplace_back(
        Signal{source.formula, spread_points(problem, source, std::max(budget / 16, 4.0))});
    signal.samples =
        2 * static_cast<int>(std::clamp(budget / signal.points.size() / 2, 8.0, 128.0));
  }
}

Foresight::Course Foresight::follow(const Signal& signal, double from, double to, int samples) {
  Course course;
  for (const auto& [x, y, z] : signal.points) {
    const double first = signal.formula->expression({x, y, z, from});
    double last = first;
    double least = first;
    double most = first;
    double mean = 0;
    double middle = 0;
    double jump = 0;
    for (int n = 1; n <= samples; ++n) {
      const double value = signal.formula->expression({x, y, z, from + (to - from) * n / samples});
      mean += ((last - first) + (value - first)) / (2 * samples);
      if (2 * n == samples) middle = value - first;
      jump = std::max(jump, std::abs(value - last));
      least = std::min(least, value);
      most = std::max(most, value);
      last = value;
    }
    if (!std::isfinite(mean)) return {infinity, 0, 0, 0};
    if (most - least <= rounding * std::abs(first)) continue;
    course = {std::max(course.miss, std::abs(mean - middle)), std::max(course.range, most - least),
              std::max(course.net_change, std::abs(last - first)), std::max(course.jump, jump)};
  }
  return course;
}

double Foresight::longest_step(double time, double dt, double tolerance) const {
  const double shortest = inset * dt;
  for (const Signal& signal : signals_) {
    const auto over = [&](double step) {
      return follow(signal, time + inset * step, time + (1 - inset) * step, signal.samples);
    };
    const Course whole = over(dt);
    const double allowed = tolerance * std::max(signal.range, whole.range);
    if (whole.miss <= allowed) continue;
    double good = dt / 2;
    while (good > shortest && over(good).miss > allowed) good /= 2;
    double bad = 2 * good;
    while (bad - good > inset * good) {
      const double between = (good + bad) / 2;
      (over(between).miss <= allowed ? good : bad) = between;
    }
    dt = good;
  }
  return dt;
}

std::string Foresight::pass(double time, double dt, double tolerance) {
  std::string missed;
  for (Signal& signal : signals_) {
    const Course course =
        follow(signal, time + inset * dt, time + (1 - inset) * dt, signal.samples);
    if (std::isinf(course.miss)) continue;
    signal.range =
        std::max({signal.range, course.range, follow(signal, start_, time + dt, 1).range});
    if (course.range > 2 * course.net_change && course.range > tolerance * signal.range) {
      missed = signal.formula->key;
    }
  }
  return missed;
}

bool Foresight::jumps(double from, double to) const {
  return std::any_of(signals_.begin(), signals_.end(), [&](const Signal& signal) {
    const Course course = follow(signal, from, to, 6);
    return course.jump > 0.8 * course.range && course.jump > 0.01 * signal.range;
  });
}

std::string Foresight::unsettled(double time, double end, double tolerance) const {
  for (const Signal& signal : signals_) {
    // Ever longer stretches reach any time that a case could mean.
    for (double from = time, span = 1e-6; from < end && span < 1e12; from += span, span *= 2) {
      const Course course = follow(signal, from, std::min(from + span, end), signal.samples);
      if (course.range > tolerance * signal.range) return signal.formula->key;
    }
  }
  return {};
}

std::vector<double*> Foresight::numbers() {
  std::vector<double*> ranges;
  ranges.reserve(signals_.size());
  for (Signal& signal : signals_) ranges.push_back(&signal.range);
  return ranges;
}

}  // namespace sotto
