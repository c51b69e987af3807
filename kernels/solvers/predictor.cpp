#include "solvers/predictor.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "mesh/loop.hpp"

namespace sotto {

Predictor::Predictor(const Mesh& mesh, std::vector<Unknown> unknowns, int depth, Memory& memory)
    : mesh_(&mesh),
      unknowns_(std::move(unknowns)),
      depth_(depth),
      rates_(mesh, unknowns_.size(), depth, memory),
      gram_(square(depth)),
      fit_(depth) {
  products_.reserve(depth);
  for (std::size_t n = 0; n < unknowns_.size(); ++n) {
    last_.push_back(memory.field("last solution", mesh.layout()));
  }
}

int Predictor::rates() const { return std::clamp<std::int64_t>(solutions_ - 1, 0, depth_); }

void Predictor::restart() {
  solutions_ = 0;
  for (std::size_t n = 0; n < unknowns_.size(); ++n) copy(unknowns_[n].field, last_[n]);
}

void Predictor::rewind() {
  solutions_ = 0;
  for (std::size_t n = 0; n < unknowns_.size(); ++n) copy(last_[n], unknowns_[n].field);
}

void Predictor::record(double interval) {
  ++solutions_;
  const bool has_rate = rates() > 0;
  const double per_time = 1 / interval;
  for (std::size_t n = 0; n < unknowns_.size(); ++n) {
    const Field x = unknowns_[n].field;
    const Field last = last_[n];
    const FloatField rate = has_rate ? rates_.entry(newest(), n) : FloatField{};
    for_each_point(
        "predictor: record", mesh_->owned(unknowns_[n].staggering),
        when(
            has_rate, SOTTO_LAMBDA(auto at) { rate(at) = (x(at) - last(at)) * per_time; }),
        SOTTO_LAMBDA(auto at) { last(at) = x(at); });
  }
  if (!has_rate) return;
  products_.resize(rates());
  rates_.dot(newest(), products_);
  for (int n = 0; n < rates(); ++n) {
    gram_[n * depth_ + newest()] = gram_[newest() * depth_ + n] = products_[n];
  }
}

/// The factors sum to one, so that a steady rate is always continued exactly: the newest rate is
/// fitted as the one before it, plus differences from that one.
void Predictor::fit_factors() {
  const int count = rates();
  const int base = (newest() + count - 1) % count;
  const auto product = [&](int a, int b) { return gram_[a * depth_ + b]; };
  const auto multiply_differences = [&](int column) {
    for (int n = 0; n < count; ++n) {
      products_[n] =
          (product(column, n) - product(column, base)) - (product(base, n) - product(base, base));
    }
  };
  for (int column = 0; column < count; ++column) {
    multiply_differences(column);
    fit_.set_column(column, products_);
  }
  multiply_differences(newest());
  fit_.solve(products_, newest());
  products_[base] = 1 - std::accumulate(products_.begin(), products_.end(), 0.0);
}

void Predictor::guess(double interval) {
  const int count = rates();
  if (count == 0) return;
  products_.assign(count, 1.0);
  if (count > 1) fit_factors();
  // The columns are a ring in time, so a step later each factor belongs to the next column.
  std::rotate(products_.begin(), products_.end() - 1, products_.end());
  for (double& factor : products_) factor *= interval;
  for (std::size_t n = 0; n < unknowns_.size(); ++n) rates_.add_to(unknowns_[n], n, products_);
}

std::vector<double> Predictor::numbers() const {
  std::vector<double> numbers = gram_;
  numbers.push_back(static_cast<double>(solutions_));
  return numbers;
}

void Predictor::set_numbers(const std::vector<double>& numbers) {
  // A history of another depth only costs a few iterations to rebuild.
  if (numbers.size() != gram_.size() + 1) return;
  std::copy(numbers.begin(), numbers.end() - 1, gram_.begin());
  solutions_ = static_cast<std::int64_t>(numbers.back());
}

}  // namespace sotto
