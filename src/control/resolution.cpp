#include "control/resolution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace sotto {
namespace {

/// A wave has this roughness with five cells to its length, where a derivative is 7 % short.
constexpr double rough = 0.35;

}  // namespace

Resolution::Resolution(const Mesh& mesh, Quantities quantities)
    : mesh_(&mesh), quantities_(std::move(quantities)), past_(quantities_.size()) {}

void Resolution::observe(double time) {
  for (std::size_t n = 0; n < past_.size(); ++n) {
    Past& past = past_[n];
    const double now = sotto::roughness(*mesh_, *quantities_[n]);
    if (now <= rough) {
      past = {now};
    } else if (past.peak == 0 || now < 0.95 * past.peak) {
      past = {now, now, time};
    } else {
      past = {now, std::max(now, past.peak), past.since};
    }
  }
}

double Resolution::roughness() const {
  double largest = 0;
  for (const Past& past : past_) largest = std::max(largest, past.roughness);
  return largest;
}

void Resolution::warn(Remarks& remarks, double time, bool may_dissipate) const {
  for (std::size_t n = 0; n < past_.size(); ++n) {
    if (!(past_[n].since < time)) continue;
    return remarks.warn(
        "resolution",
        fmt::format("the grid does not resolve the {} from t = {:.3g} on: {:.0f} % of its gradient "
                    "energy lies at the scale of a cell. Use more cells, {}",
                    quantities_[n]->name(), past_[n].since, 100 * past_[n].roughness,
                    may_dissipate ? "more diffusion, or physics.dissipation = \"adaptive\""
                                  : "or more diffusion"));
  }
}

std::vector<double*> Resolution::numbers() {
  std::vector<double*> all;
  for (Past& past : past_) all.insert(all.end(), {&past.roughness, &past.peak, &past.since});
  return all;
}

}  // namespace sotto
