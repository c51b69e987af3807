#include <fmt/format.h>

#include <cmath>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::roberts_dynamo {
namespace {

void conduct(Laboratory& lab) {
  const Run run =
      lab.run("Rm8", "roberts-dynamo", lab.full() ? Settings{} : set("grid.cells", "[12, 24, 24]"));
  lab.archive().save_fields(run);
  lab.check("growth rate", last_growth_rate(run, &Diagnostics::magnetic_energy),
            within_percent(0.5, 0.171533), source::roberts);
  lab.check("energy budget", budget_error(run), round_off(), source::identity);
}

}  // namespace

Study study() { return {"roberts-dynamo", "the growth of a field in a prescribed flow", conduct}; }

}  // namespace sotto::verify::roberts_dynamo
