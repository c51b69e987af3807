#include <fmt/format.h>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::magnetoconvection {
namespace {

void conduct(Laboratory& lab) {
  const Run run = lab.run("settled", "magnetoconvection",
                          lab.full() ? Settings{} : set("grid.cells", "[32, 16]"));
  lab.archive().save_fields(run);
  const double in = run.last().column("heat_flow_y_low");
  const std::string label = fmt::format("t = {:g}: ", run.last().time);
  lab.check(label + "heat that leaves, over that which enters",
            -run.last().column("heat_flow_y_high") / in, within_percent(1, 1), source::theory);
  lab.check(label + "that which enters, over conduction's", in / run.problem().constants.at("drop"),
            at_least(1.1), source::control);
  lab.check(label + "density contrast", run.last().density_max / run.last().density_min,
            at_least(10), source::control);
}

}  // namespace

Study study() { return {"magnetoconvection", "heat passes through a stratified layer", conduct}; }

}  // namespace sotto::verify::magnetoconvection
