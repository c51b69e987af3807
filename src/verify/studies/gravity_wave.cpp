#include <fmt/format.h>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::gravity_wave {
namespace {

/// The relative error of the frequency, from the second time at which the wave passes through rest.
double frequency_error(const Laboratory& lab, int across) {
  const double period = lab.start("period", "deep-atmosphere").problem().time.end;
  Run run = lab.start(fmt::format("cells{}", across), "deep-atmosphere",
                      set("grid.cells", fmt::format("[{}, {}]", across, 3 * across)) +
                          time_span(period, period / (8 * across)));
  const Values density = values_of(run, {"density"});
  const Values first = values_of(run, {"velocity_y"});
  double before = -1;
  while (!run.simulation().finished()) {
    run.advance_to(run.last().time + run.problem().time.dt.value());
    const Values now = values_of(run, {"velocity_y"});
    double overlap = 0;
    for (std::size_t n = 0; n < now.size(); ++n) overlap += density[n] * first[n] * now[n];
    if (run.last().time > period / 2 && overlap > 0) {
      const double crossing = run.last().time - run.last().dt * overlap / (overlap - before);
      return std::abs(0.75 * period / crossing - 1);
    }
    before = overlap;
  }
  return NAN;
}

void conduct(Laboratory& lab) {
  std::vector<double> errors;
  for (const int across : lab.short_or_full({16, 32}, {16, 32, 64}))
    errors.push_back(frequency_error(lab, across));
  lab.check("relative error of the frequency on the finest grid", errors.back(),
            at_most(lab.full() ? 1e-3 : 4e-3), source::exact);
  lab.check("its order", observed_order(errors), order(2), source::exact);
}

}  // namespace

Study study() { return {"gravity-wave", "a wave through fifteen scale heights", conduct}; }

}  // namespace sotto::verify::gravity_wave
