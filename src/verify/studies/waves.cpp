// A standing wave that starts as pure velocity has the kinetic energy K0 cos^2(omega t).

#include <fmt/format.h>

#include <array>

#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::waves {
namespace {

using Vector = std::array<double, 3>;

constexpr Vector wave_vector{2 * pi / 3, 2 * pi / 2, 2 * pi / 1.5};
constexpr Vector applied_field{1.5, 0.5, 0.25};
constexpr double mach = 0.5;
/// Not 1, so that a wrong power of it shows.
constexpr double alfven = 0.8;

double dot(const Vector& a, const Vector& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

Vector cross(const Vector& a, const Vector& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Vector scaled(double factor, const Vector& v) {
  return {factor * v[0], factor * v[1], factor * v[2]};
}

struct Wave {
  enum class Branch { slow, alfven, fast };

  const char* name;
  Branch branch;
  Vector field;
};

struct Mode {
  double frequency;
  Vector velocity;
};

/// A solution of linear ideal MHD, for a wave vector k and an Alfven velocity a.
Mode mode_of(Wave::Branch branch, const Vector& k, const Vector& a) {
  const double along = dot(k, a);
  if (branch == Wave::Branch::alfven) return {std::abs(along), cross(k, a)};
  const double k2 = dot(k, k);
  const double c2 = 1 / (mach * mach);
  const double middle = k2 * (c2 + dot(a, a)) / 2;
  const double spread = std::sqrt(middle * middle - k2 * c2 * along * along);
  const double square = branch == Wave::Branch::fast ? middle + spread : middle - spread;
  Vector velocity{};
  for (int axis = 0; axis < 3; ++axis) velocity[axis] = square * k[axis] - k2 * along * a[axis];
  return {std::sqrt(square), velocity};
}

double exact_frequency(const Wave& wave) {
  return mode_of(wave.branch, wave_vector, scaled(1 / alfven, wave.field)).frequency;
}

double time_step(const Wave& wave, int cells) {
  return 2 * pi / exact_frequency(wave) / (4 * cells);
}

/// The scheme's own solution. Differences shorten k, means weaken the field, and the midpoint rule
/// turns the phase by an arc tangent.
Mode discrete_mode(const Wave& wave, int cells) {
  const double half_phase = pi / cells;
  Mode mode = mode_of(wave.branch, scaled(std::sin(half_phase) / half_phase, wave_vector),
                      scaled(std::cos(half_phase) / alfven, wave.field));
  const double dt = time_step(wave, cells);
  mode.frequency = 2 / dt * std::atan(mode.frequency * dt / 2);
  return mode;
}

double measured_frequency(const Run& run) {
  const auto& rows = run.history();
  const auto rise = [&](std::size_t n) {
    return rows[n].kinetic_energy - rows[n - 1].kinetic_energy;
  };
  // K turns round at every quarter of a period.
  int quarters = 0;
  for (std::size_t n = 2; n < rows.size(); ++n) quarters += rise(n) * rise(n - 1) < 0 ? 1 : 0;
  const double share = std::sqrt(run.last().kinetic_energy / run.first().kinetic_energy);
  const double rest = quarters % 2 == 0 ? std::acos(share) : std::asin(share);
  return (quarters * pi / 2 + rest) / run.last().time;
}

double simulate(const Laboratory& lab, const Wave& wave, int cells, double amplitude) {
  // After five eighths of a period K changes fastest, and so tells the phase best.
  const double dt = time_step(wave, cells);
  Settings settings = cubic_grid(cells) + time_span(2.5 * cells * dt, dt) +
                      set("physics.mach", mach) + set("physics.alfven", alfven) +
                      set("constants.amplitude", amplitude);
  const Vector velocity = discrete_mode(wave, cells).velocity;
  for (int axis = 0; axis < 3; ++axis) {
    const auto key = [&](char vector) {
      return fmt::format("constants.{}{}", vector, "xyz"[axis]);
    };
    settings = settings + set(key('k'), wave_vector[axis]) + set(key('b'), wave.field[axis]) +
               set(key('u'), velocity[axis]);
  }
  return measured_frequency(
      lab.run(fmt::format("{}-cells{}-amplitude{}", wave.name, cells, amplitude), "oblique-wave",
              settings));
}

void check_speed(Laboratory& lab, const Wave& wave) {
  const double wavenumber = std::sqrt(dot(wave_vector, wave_vector));
  const double exact = exact_frequency(wave) / wavenumber;
  const std::vector<int> grids = lab.short_or_full({8, 16}, {8, 16, 32});
  Series series{{"cells", "error"}};
  std::vector<double> errors;
  double speed = 0;
  for (const int cells : grids) {
    speed = simulate(lab, wave, cells, 1e-4) / wavenumber;
    errors.push_back(speed / exact - 1);
    series.rows.push_back({static_cast<double>(cells), errors.back()});
  }
  // Differences, means and the step lose at most 1/24, 1/8 and 1/192 of (k h)^2.
  const double bound = std::pow(2 * pi / grids.back(), 2) * (1.0 / 24 + 1.0 / 8 + 1.0 / 192);
  lab.check(fmt::format("{}: speed, {}^3", wave.name, grids.back()), speed,
            within_percent(100 * bound, exact), source::exact);
  lab.check(fmt::format("{}: order in speed", wave.name), observed_order(errors), order(2),
            source::theory);
  lab.archive().save_series(wave.name, series);
}

/// Nonlinearity adds amplitude^2 and round-off 1e-16 / amplitude: at most 1e-8 a step from either.
void check_amplitudes(Laboratory& lab, const Wave& wave) {
  constexpr int cells = 8;
  const double error = largest(std::array{1e-4, 1e-6, 1e-8}, [&](double amplitude) {
    return simulate(lab, wave, cells, amplitude) / discrete_mode(wave, cells).frequency - 1;
  });
  lab.check(fmt::format("{}: off discrete speed, amplitude 1e-4 to 1e-8", wave.name), error,
            at_most(1e-6), source::theory);
}

void conduct(Laboratory& lab) {
  for (const Wave& wave : {Wave{"sound", Wave::Branch::fast, {0, 0, 0}},
                           Wave{"slow", Wave::Branch::slow, applied_field},
                           Wave{"alfven", Wave::Branch::alfven, applied_field},
                           Wave{"fast", Wave::Branch::fast, applied_field}}) {
    check_speed(lab, wave);
    check_amplitudes(lab, wave);
  }
}

}  // namespace

Study study() { return {"waves", "linear waves, oblique in three dimensions", conduct}; }

}  // namespace sotto::verify::waves
