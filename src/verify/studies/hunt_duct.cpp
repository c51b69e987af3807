#include <fmt/format.h>

#include "verify/laboratory.hpp"
#include "verify/study.hpp"

namespace sotto::verify::hunt_duct {
namespace {

struct Duct {
  double hartmann, shercliff, hunt;
};

void conduct(Laboratory& lab) {
  for (const Duct& duct :
       {Duct{500, 7.679892e-3, 1.405351e-3}, Duct{5000, 7.902124e-4, 1.907361e-5},
        Duct{10000, 3.965559e-4, 5.169297e-6}, Duct{15000, 2.647959e-4, 2.425047e-6}}) {
    for (const bool thin : {false, true}) {
      const char* name = thin ? "Hunt" : "Shercliff";
      const Diagnostics row =
          lab.run(fmt::format("{}-{}", name, duct.hartmann), "hunt-duct",
                  set("constants.Ha", duct.hartmann) + set("constants.c", thin ? 0.01 : 0) +
                      set("grid.x_first_cell", "0.03/sqrt(Ha)") + square_grid(lab.full() ? 96 : 56))
              .last();
      lab.check(fmt::format("{}, Ha = {}: flow rate for a unit force", name, duct.hartmann),
                row.column("flow_rate_z") / row.column("bulk_force_z"),
                within_percent(lab.full() ? 0.1 : 0.25, thin ? duct.hunt : duct.shercliff),
                source::smolentsev);
    }
  }
}

}  // namespace

Study study() {
  return {"hunt-duct", "the inductionless model, with insulating and with thin walls", conduct};
}

}  // namespace sotto::verify::hunt_duct
