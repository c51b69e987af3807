#include "solvers/anderson.hpp"

#include <algorithm>
#include <utility>

#include "mesh/loop.hpp"

namespace sotto {

Anderson::Anderson(const Mesh& mesh, std::vector<Unknown> unknowns, std::vector<double*> scalars,
                   int depth, Memory& memory)
    : mesh_(&mesh),
      unknowns_(std::move(unknowns)),
      scalars_(std::move(scalars)),
      depth_(depth),
      updates_(mesh, unknowns_.size(), depth > 0 ? depth + 1 : 0, memory),
      results_(mesh, unknowns_.size(), depth, memory),
      scalars_before_(scalars_.size()),
      scalar_results_(scalars_.size(), std::vector<double>(depth)),
      fit_(depth) {
  products_.reserve(depth);
  for (std::size_t n = 0; n < unknowns_.size() && depth > 0; ++n) {
    before_.push_back({memory.reserve<double>("before relaxing", mesh.layout().size)});
  }
}

void Anderson::remember() {
  for (std::size_t n = 0; n < unknowns_.size(); ++n) {
    const Field x = unknowns_[n].field;
    const Field before = before_[n];
    // The next difference of results is this round's mixing plus the next update.
    const FloatField result = rounds_ > 0 ? results_.entry(slot(), n) : FloatField{};
    for_each_point(
        "anderson: remember", mesh_->owned(unknowns_[n].staggering),
        when(
            rounds_ > 0, SOTTO_LAMBDA(auto at) { result(at) = x(at) - before(at); }),
        SOTTO_LAMBDA(auto at) { before(at) = x(at); });
  }
}

bool Anderson::mix(const std::vector<double>& weights) {
  const Region region("anderson");
  const bool first = rounds_ == 0;
  for (std::size_t n = 0; n < unknowns_.size(); ++n) {
    const Field x = unknowns_[n].field;
    const Field before = before_[n];
    const double weight = weights[n];
    const FloatField latest = updates_.entry(depth_, n);
    const FloatField update = first ? FloatField{} : updates_.entry(slot(), n);
    const FloatField result = first ? FloatField{} : results_.entry(slot(), n);
    for_each_point(
        "anderson: record", mesh_->owned(unknowns_[n].staggering),
        when(
            !first,
            SOTTO_LAMBDA(auto at) {
              update(at) = weight * (x(at) - before(at)) - latest(at);
              result(at) += x(at) - before(at);
            }),
        SOTTO_LAMBDA(auto at) {
          latest(at) = weight * (x(at) - before(at));
          before(at) = x(at);
        });
  }
  for (std::size_t n = 0; n < scalars_.size(); ++n) {
    if (!first) scalar_results_[n][slot()] = *scalars_[n] - scalars_before_[n];
    scalars_before_[n] = *scalars_[n];
  }

  if (!first) {
    products_.resize(std::min(rounds_, depth_));
    updates_.dot(slot(), products_);
    fit_.set_column(slot(), products_);
    updates_.dot(depth_, products_);
    fit_.solve(products_);
    for (std::size_t n = 0; n < products_.size(); ++n) {
      products_[n] = -products_[n];
      for (std::size_t m = 0; m < scalars_.size(); ++m)
        *scalars_[m] += products_[n] * scalar_results_[m][n];
    }
    for (std::size_t n = 0; n < unknowns_.size(); ++n) results_.add_to(unknowns_[n], n, products_);
  }
  ++rounds_;
  return !first;
}

}  // namespace sotto
