#include <fmt/format.h>

#include <array>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::kelvin_helmholtz {
namespace {

/// Their reference on 4096^2 cells, every 0.1 from t = 0.1: figure 4 of McNally, Lyra and Passy
/// (2012), as digitised by the authors of the LUNA code.
constexpr std::array published{0.0089940, 0.0081746, 0.0083042, 0.0083386, 0.010501,
                               0.014934,  0.019360,  0.026907,  0.036390,  0.047485,
                               0.061456,  0.079779,  0.10010,   0.12362,   0.14795};

/// Of the seeded wave in the velocity across the layers, weighted towards those.
double amplitude(const Run& run) {
  const Array v = run.field("u_y");
  const std::vector<double>& x = run.faces(0);
  const std::vector<double>& y = run.faces(1);
  double sine = 0;
  double cosine = 0;
  double weights = 0;
  for (std::size_t j = 0; j + 1 < y.size(); ++j) {
    const double weight = std::exp(-4 * pi * std::abs(std::abs(y[j] - 0.5) - 0.25));
    for (std::size_t i = 0; i + 1 < x.size(); ++i) {
      const double phase = 2 * pi * (x[i] + x[i + 1]);
      sine += weight * v(i, j, 0) * std::sin(phase);
      cosine += weight * v(i, j, 0) * std::cos(phase);
      weights += weight;
    }
  }
  return 2 * std::hypot(sine, cosine) / weights;
}

Values amplitudes(const Laboratory& lab, int cells) {
  // The early swings of the amplitude are sound, which the step must follow.
  Run run = lab.start(fmt::format("cells{}", cells), "kelvin-helmholtz",
                      square_grid(cells) + set("time.dt", 0.5 / cells));
  Values found;
  for (std::size_t n = 0; n < published.size(); ++n) {
    run.advance_to(0.1 * static_cast<double>(n + 1));
    found.push_back(amplitude(run));
  }
  return found;
}

void conduct(Laboratory& lab) {
  const int cells = lab.full() ? 320 : 120;
  const Values coarse = amplitudes(lab, cells / 2);
  const Values fine = amplitudes(lab, cells);
  Series growth{{"time", "coarse", "fine", "published"}};
  for (std::size_t n = 0; n < published.size(); ++n)
    growth.rows.push_back({0.1 * static_cast<double>(n + 1), coarse[n], fine[n], published[n]});
  lab.archive().save_series("growth", growth);

  const auto error = [&](double of_coarse, double of_fine) {
    return largest(growth.rows, [&](const Values& row) {
      return (of_coarse * row[1] + of_fine * row[2]) / row[3] - 1;
    });
  };
  lab.check(fmt::format("order of the amplitude's largest error to t = 1.5, up to {}^2", cells),
            observed_order(error(1, 0), error(0, 1)), lab.full() ? order(2) : at_least(1.5),
            source::mcnally);
  lab.check("that relative error, extrapolated from the two grids", error(-1.0 / 3, 4.0 / 3),
            at_most(lab.full() ? 0.005 : 0.03), source::mcnally);
}

}  // namespace

Study study() { return {"kelvin-helmholtz", "the growth of a shear layer's seeded mode", conduct}; }

}  // namespace sotto::verify::kelvin_helmholtz
