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
}

}  // namespace

Study study() {
  return {"shercliff-duct", "thin layers, and steps far past the Alfven limit", conduct};
}

}  // namespace sotto::verify::shercliff_duct
