#include "solvers/predictor.hpp"

#include <algorithm>
#include <utility>

#include "mesh/loop.hpp"

namespace sotto {

Predictor::Predictor(const Mesh& mesh, std::vector<Unknown> unknowns, int depth, Memory& memory)
    : mesh_(&mesh),
      unknowns_(std::move(unknowns)),
      depth_(depth),
      accelerations_(mesh, unknowns_.size(), depth, memory),
      gram_(square(depth)),
      fit_(depth) {
  products_.reserve(depth);
  for (std::size_t n = 0; n < unknowns_.size(); ++n) {
    last_.push_back(memory.field("last solution", mesh.layout()));
    rate_.push_back(depth > 0 ? memory.field("last rate", mesh.layout()) : Field{});
  }
}

int Predictor::accelerations() const { return std::clamp<std::int64_t>(solutions_ - 2, 0, depth_); }

void Predictor::restart() {
  solutions_ = 0;
  for (std::size_t n = 0; n < unknowns_.size(); ++n) copy(unknowns_[n].field, last_[n]);
}

void Predictor::retreat() {
  for (std::size_t n = 0; n < unknowns_.size(); ++n) copy(last_[n], unknowns_[n].field);
}

void Predictor::rewind() {
  solutions_ = 0;
  retreat();
}

void Predictor::set_aside() {
  for (std::size_t n = 0; n < unknowns_.size(); ++n) copy(unknowns_[n].field, rate_[n]);
}

int Predictor::remembered() const {
  return static_cast<int>(std::min<std::int64_t>(solutions_, 3));
}

void Predictor::combine(int unknown, const Factors& factors, const Columns::Multiple& also,
                        const Field& sum) {
  const std::array<double, 4>& w = factors.solutions;
  const double span = last_interval_ + factors.earlier_interval;
  const double of_now = w[0];
  const double of_last = w[1] + w[2] + w[3];
  const double of_rate = factors.aside - w[2] * last_interval_ - w[3] * span;
  const double of_acceleration = w[3] * factors.earlier_interval * span;
  const Field x = unknowns_[unknown].field;
  const Field last = last_[unknown];
  const Field rate = rate_[unknown];
  const FloatField acceleration =
      w[3] != 0 ? accelerations_.entry(newest(), unknown) : FloatField{};
  for_each_point(
      "predictor: combine", mesh_->owned(unknowns_[unknown].staggering),
      SOTTO_LAMBDA(auto at) { sum(at) = of_now * x(at) + of_last * last(at); },
      when(
          also.factor != 0, SOTTO_LAMBDA(auto at) { sum(at) += also.factor * also.field(at); }),
      when(
          of_rate != 0, SOTTO_LAMBDA(auto at) { sum(at) += of_rate * rate(at); }),
      when(
          of_acceleration != 0,
          SOTTO_LAMBDA(auto at) { sum(at) += of_acceleration * acceleration(at); }));
}

void Predictor::record(double interval) {
  ++solutions_;
  const int count = accelerations();
  const double per_step = 1 / interval;
  const double per_two_steps = 1 / (interval + last_interval_);
  last_interval_ = interval;
  for (std::size_t n = 0; n < unknowns_.size(); ++n) {
    const Field x = unknowns_[n].field;
    const Field last = last_[n];
    const Field rate = rate_[n];
    const FloatField acceleration = count > 0 ? accelerations_.entry(newest(), n) : FloatField{};
    for_each_point("predictor: record", mesh_->owned(unknowns_[n].staggering),
                   when(
                       count > 0,
                       SOTTO_LAMBDA(auto at) {
                         const double value = x(at);
                         const double new_rate = (value - last(at)) * per_step;
                         acceleration(at) = (new_rate - rate(at)) * per_two_steps;
                         rate(at) = new_rate;
                         last(at) = value;
                       }),
                   when(
                       count == 0 && has_rate(),
                       SOTTO_LAMBDA(auto at) { rate(at) = (x(at) - last(at)) * per_step; }),
                   when(
                       count == 0, SOTTO_LAMBDA(auto at) { last(at) = x(at); }));
  }
  if (count == 0) return;
  products_.resize(count);
  accelerations_.dot(newest(), products_);
  for (int n = 0; n < count; ++n) {
    gram_[n * depth_ + newest()] = gram_[newest() * depth_ + n] = products_[n];
  }
}

void Predictor::fit_factors() {
  const auto load_products = [&](int column) {
    std::copy_n(&gram_[std::size_t{1} * column * depth_], products_.size(), products_.begin());
  };
  for (int column = 0; column < accelerations(); ++column) {
    load_products(column);
    fit_.set_column(column, products_);
  }
  load_products(newest());
  fit_.solve(products_, newest());
  // The columns are a ring in time, so a step later each factor belongs to the next column.
  std::rotate(products_.begin(), products_.end() - 1, products_.end());
}

void Predictor::guess(double interval) {
  if (!has_rate()) return;
  products_.assign(accelerations(), 1.0);
  if (accelerations() > 1) fit_factors();
  for (double& factor : products_) factor *= interval * (interval + last_interval_);
  for (std::size_t n = 0; n < unknowns_.size(); ++n) {
    accelerations_.add_to(unknowns_[n], n, products_, {interval, rate_[n]});
  }
}

std::vector<double> Predictor::numbers() const {
  std::vector<double> numbers = gram_;
  numbers.push_back(last_interval_);
  numbers.push_back(static_cast<double>(solutions_));
  return numbers;
}

void Predictor::set_numbers(const std::vector<double>& numbers) {
  // A history of another depth only costs a few iterations to rebuild.
  if (numbers.size() != gram_.size() + 2) return;
  std::copy_n(numbers.begin(), gram_.size(), gram_.begin());
  last_interval_ = numbers[gram_.size()];
  solutions_ = static_cast<std::int64_t>(numbers.back());
}

}  // namespace sotto
