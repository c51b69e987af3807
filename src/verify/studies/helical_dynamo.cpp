#include <fmt/format.h>

#include <cmath>

#include <complex>
#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::helical_dynamo {
namespace {

/// The magnetic energy of the longest waves along the three axes.
double large_scale_energy(const Run& run) {
  double energy = 0;
  for (const Array& component : periodic_vector(run, "B")) {
    const Shape& count = component.block.count;
    std::int64_t stride = 1;
    for (int axis = 0; axis < 3; stride *= count[axis++]) {
      std::complex<double> amplitude;
      for (std::int64_t n = 0; n < component.block.size(); ++n)
        amplitude += component.values[n] *
                     std::polar(1.0, 2 * pi * (n / stride % count[axis]) / count[axis]);
      energy += std::norm(amplitude / (1.0 * component.block.size()));
    }
  }
  return energy;
}

void conduct(Laboratory& lab) {
  const Settings small = cubic_grid(20) + set("forcing.random.wavenumbers", "[2.5, 3.5]") +
                         set("physics.reynolds", 12) + set("physics.magnetic_reynolds", 12) +
                         time_span(30, 0.05);
  Run run = lab.start("driven", "helical-dynamo", lab.full() ? Settings{} : small);
  const double seed = large_scale_energy(run);
  lab.finish(run);
  lab.archive().save_fields(run);
  const Diagnostics& last = run.last();
  lab.check("mean power supplied", last.column("energy_supplied") / last.time, within_percent(2, 1),
            source::theory);
  lab.check("energy budget", budget_error(run), round_off(), source::identity);
  lab.check("growth of the energy at k = 1", large_scale_energy(run) / seed, at_least(100),
            source::theory);
  lab.check("its share of the field's", large_scale_energy(run) / last.magnetic_energy,
            at_least(0.3), source::theory);
}

}  // namespace

Study study() { return {"helical-dynamo", "a large-scale field from driven turbulence", conduct}; }

}  // namespace sotto::verify::helical_dynamo
