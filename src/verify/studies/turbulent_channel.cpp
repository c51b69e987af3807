#include <fmt/format.h>

#include <cmath>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::turbulent_channel {
namespace {

void conduct(Laboratory& lab) {
  const Settings short_form =
      set("grid.cells", "[16, 24, 16]") + time_span(0.04, 0.004) + set("statistics.start", 0);
  const Run run = lab.run("Re180", "turbulent-channel", lab.full() ? Settings{} : short_form);
  const Values mean = run.simulation().record("statistics", "mean_u_x").values;
  const std::vector<double>& faces = run.faces(1);
  double bulk = 0;
  for (std::size_t j = 0; j < mean.size(); ++j) bulk += mean[j] * (faces[j + 1] - faces[j]) / 2;
  lab.check("flow rate of the mean profile", bulk, within_percent(1e-6, 15.679), source::identity);
  if (!lab.full()) return;

  const double reynolds = run.problem().physics.reynolds;
  const double friction_speed =
      std::sqrt((mean.front() + mean.back()) / (faces[1] - faces[0]) / reynolds);
  const Values variance = run.simulation().record("statistics", "variance_u_x").values;
  double peak = 0;
  for (std::size_t j = 0; j < variance.size(); ++j)
    peak = larger(peak, (variance[j] + variance[variance.size() - 1 - j]) / 2);
  const double centre = (mean[mean.size() / 2 - 1] + mean[mean.size() / 2]) / 2;
  lab.check("bulk velocity in wall units", bulk / friction_speed, within_percent(3, 15.679),
            source::moser);
  lab.check("centre velocity", centre / friction_speed, within_percent(3, 18.301), source::moser);
  lab.check("peak of u_rms", std::sqrt(peak) / friction_speed, within_percent(7, 2.658),
            source::moser);
}

}  // namespace

Study study() { return {"turbulent-channel", "wall turbulence at Re_tau = 180", conduct}; }

}  // namespace sotto::verify::turbulent_channel
