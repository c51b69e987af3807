// The reference has four times the points each way, and is spectral. Second-order differences on
// this grid leave the smallest eddies unresolved, which the ten per cent allow for.

#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::taylor_green {
namespace {

void check(Laboratory& lab, int order, double percent) {
  const Settings size = lab.full() ? Settings{} : cubic_grid(16) + time_span(0.1, 0.025);
  const Run run = lab.run(order == 2 ? "Re1600" : "Re1600-order4", "taylor-green",
                          size + set("grid.order", order));
  const std::string label = "order " + std::to_string(order) + ": ";
  lab.check(label + "dissipation at the start", run.first().viscous_heating,
            within_percent(order == 2 ? 2 : 0.05, 0.75 / 1600), source::exact);
  if (!lab.full()) return;
  const Diagnostics& peak = *std::max_element(
      run.history().begin(), run.history().end(),
      [](const auto& a, const auto& b) { return a.viscous_heating < b.viscous_heating; });
  lab.check(label + "peak dissipation", peak.viscous_heating, within_percent(percent, 0.0128575),
            source::spectral_512);
  lab.check(label + "its time", peak.time - peak.dt / 2, within_percent(10, 8.97),
            source::spectral_512);
}

void conduct(Laboratory& lab) {
  check(lab, 2, 10);
  check(lab, 4, 2.5);
}

}  // namespace

Study study() { return {"taylor-green", "breakdown into turbulence at Re = 1600", conduct}; }

}  // namespace sotto::verify::taylor_green
