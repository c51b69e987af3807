#include <fmt/format.h>

#include "verify/fields.hpp"
#include "verify/laboratory.hpp"
#include "verify/measures.hpp"
#include "verify/study.hpp"

namespace sotto::verify::neutral_layer {
namespace {

double growth(const Run& run) {
  return largest(run.history(), &Diagnostics::kinetic_energy) / run.first().kinetic_energy;
}

void conduct(Laboratory& lab) {
  for (const int cells : {24, 48}) {
    const Run run = lab.run(fmt::format("cells{}", cells), "neutral-layer", square_grid(cells));
    lab.check(fmt::format("{}^2: largest kinetic energy to t = 150, over the first", cells),
              growth(run), at_most(2), source::theory);
  }
  const Run paper =
      lab.run("paper", "neutral-layer", set("physics.face_means", "paper") + set("time.end", 80));
  lab.check("24^2, the paper's means: the same to t = 80", growth(paper), at_least(100),
            source::control);
}

}  // namespace

Study study() { return {"neutral-layer", "a layer of one entropy releases no energy", conduct}; }

}  // namespace sotto::verify::neutral_layer
