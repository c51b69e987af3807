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

void conduct(Laboratory& lab) {
  const int cells = lab.full() ? 256 : 128;
  // The early swings of the amplitude are sound, which the step must follow.
  Run run = lab.start(fmt::format("cells{}", cells), "kelvin-helmholtz",
                      square_grid(cells) + set("time.dt", 0.4 / cells));
  Series growth{{"time", "amplitude", "published"}};
  for (std::size_t n = 0; n < published.size(); ++n) {
    run.advance_to(0.1 * static_cast<double>(n + 1));
    growth.rows.push_back({run.last().time, amplitude(run), published[n]});
  }
  lab.archive().save_series("growth", growth);
  lab.check(fmt::format("{}^2: largest relative error of the amplitude to t = 1.5", cells),
            largest(growth.rows, [](const auto& row) { return row[1] / row[2] - 1; }),
            at_most(lab.full() ? 0.02 : 0.08), source::mcnally);
}

}  // namespace

Study study() { return {"kelvin-helmholtz", "the growth of a shear layer's seeded mode", conduct}; }

}  // namespace sotto::verify::kelvin_helmholtz
