// The reference has four times the points each way, and is spectral. Second-order differences on
// this grid leave the smallest eddies unresolved, which the ten per cent allow for.

#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::taylor_green {
namespace {

void conduct(Laboratory& lab) {
  const Run run = lab.run("Re1600", "taylor-green",
                          lab.full() ? Settings{} : cubic_grid(16) + time_span(0.1, 0.025));
  lab.check("dissipation at the start", run.first().viscous_heating, within_percent(2, 0.75 / 1600),
            source::exact);
  if (!lab.full()) return;
  const Diagnostics& peak = *std::max_element(
      run.history().begin(), run.history().end(),
      [](const auto& a, const auto& b) { return a.viscous_heating < b.viscous_heating; });
  lab.check("peak dissipation", peak.viscous_heating, within_percent(10, 0.0128575),
            source::spectral_512);
  lab.check("its time", peak.time - peak.dt / 2, within_percent(10, 8.97), source::spectral_512);
}

}  // namespace

Study study() { return {"taylor-green", "breakdown into turbulence at Re = 1600", conduct}; }

}  // namespace sotto::verify::taylor_green
