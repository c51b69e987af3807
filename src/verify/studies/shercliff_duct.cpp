#include <fmt/format.h>

#include "verify/laboratory.hpp"
#include "verify/study.hpp"

namespace sotto::verify::shercliff_duct {
namespace {

void conduct(Laboratory& lab) {
  const Run run =
      lab.run("Ha500", "shercliff-duct", set("grid.cells", lab.full() ? "[48, 96]" : "[24, 48]"));
  constexpr double area = 4;
  const double force = run.problem().constants.at("Ha");
  lab.check("Ha = 500: flow rate for a unit force", area * run.last().momentum[2] / force,
            within_percent(1, 7.680e-3), source::smolentsev);
  lab.check("Ha = 500: Alfven Courant number of the last step",
            run.simulation().courant_numbers().alfven, at_least(1000), source::control);

  const Settings grid = set("grid.cells", lab.full() ? "[48, 64]" : "[24, 32]") +
                        set("grid.x_first_cell", "0.1/sqrt(Ha)") +
                        set("grid.y_first_cell", "0.05/Ha");
  const Diagnostics limit =
      lab.run("inductionless", "hunt-duct", grid + set("constants.c", 0)).last();
  for (const double rm : {1.0, 0.01, 1e-6}) {
    const Run full = lab.run(fmt::format("Rm{}", rm), "shercliff-duct",
                             grid + set("physics.magnetic_reynolds", rm) +
                                 set("physics.alfven", "sqrt(magnetic_reynolds)/Ha"));
    lab.check(fmt::format("Rm = {}: flow rate over the inductionless one", rm),
              full.last().momentum[2] / force * limit.column("bulk_force_z"),
              within_percent(0.25, 1), source::theory);
  }
}

}  // namespace

Study study() {
  return {"shercliff-duct", "thin layers, and steps far past the Alfven limit", conduct};
}

}  // namespace sotto::verify::shercliff_duct
