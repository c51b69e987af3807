#include "solvers/anderson.hpp"

#include <algorithm>
#include <utility>

#include "mesh/loop.hpp"

namespace sotto {

Anderson::Anderson(const Mesh& mesh, std::vector<Unknown> unknowns, double* scalar, int depth,
                   Memory& memory)
    : mesh_(&mesh),
      unknowns_(std::move(unknowns)),
      scalar_(scalar),
      depth_(depth),
      updates_(mesh, unknowns_.size(), depth > 0 ? depth + 1 : 0, memory),
      results_(mesh, unknowns_.size(), depth, memory),
      scalar_results_(depth),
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
  if (scalar_ != nullptr) {
    if (!first) scalar_results_[slot()] = *scalar_ - scalar_before_;
    scalar_before_ = *scalar_;
  }

  if (!first) {
    products_.resize(std::min(rounds_, depth_));
    updates_.dot(slot(), products_);
    fit_.set_column(slot(), products_);
    updates_.dot(depth_, products_);
    fit_.solve(products_);
    for (std::size_t n = 0; n < products_.size(); ++n) {
      products_[n] = -products_[n];
      if (scalar_ != nullptr) *scalar_ += products_[n] * scalar_results_[n];
    }
    for (std::size_t n = 0; n < unknowns_.size(); ++n) results_.add_to(unknowns_[n], n, products_);
  }
  ++rounds_;
  return !first;
}

}  // namespace sotto
