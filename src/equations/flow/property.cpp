#include "equations/flow/property.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "operators/arithmetic.hpp"
#include "sotto/error.hpp"

namespace sotto {

MaterialProperty::MaterialProperty(Model& model, std::string name, const Formula& formula,
                                   double coefficient)
    : model_(&model), name_(std::move(name)), formula_(formula, model.frame.constants(), {"T"}) {
  const double at_reference = formula_({1.0});
  if (coefficient == 0 || (formula_.is_constant() && at_reference == 1)) return;
  if (!(at_reference > 0)) {
    throw InputError(
        fmt::format("physics.{}: must be positive, but is {:g} at T = 1", name_, at_reference));
  }
  table_.emplace([&](double temperature) { return formula_({temperature}); }, model.memory);
  values_ = model.memory.field(name_, model.mesh().layout());
}

double MaterialProperty::largest() const {
  return table_ ? find_extreme(model_->mesh(), values_, 1).value : 1;
}

void MaterialProperty::evaluate(const Field& temperature) const {
  if (table_) table_->evaluate(model_->domain(), temperature, values_);
}

std::optional<Failure> MaterialProperty::find_fault() const {
  if (!table_) return std::nullopt;
  const Extreme worst = find_extreme(model_->mesh(), values_, 1);
  if (!std::isnan(worst.value)) return std::nullopt;
  return Failure{
      fmt::format("the {} is not positive in {}", name_, model_->frame.describe(worst.cell)),
      fmt::format("Check physics.{} at the temperatures that the flow reaches.", name_)};
}

std::optional<Failure> MaterialProperty::check_range(const Field& temperature) const {
  if (!table_ || formula_.is_constant()) return std::nullopt;
  const Extreme coldest = find_extreme(model_->mesh(), temperature, -1);
  const Extreme hottest = find_extreme(model_->mesh(), temperature, 1);
  for (const Extreme& extreme : {coldest, hottest}) {
    if (extreme.value >= PropertyTable::coldest && extreme.value <= PropertyTable::hottest)
      continue;
    return Failure{fmt::format("the temperature is {:.3g} in {}", extreme.value,
                               model_->frame.describe(extreme.cell)),
                   fmt::format("physics.{} is known only from T = {:g} to {:g}; choose a reference "
                               "temperature nearer to the flow's.",
                               name_, PropertyTable::coldest, PropertyTable::hottest)};
  }

  // A jump in the formula spoils one interval of the table, and does no harm.
  constexpr int samples = 8;
  const auto exact = [&](double at) { return formula_({at}); };
  int misses = 0;
  for (int n = 0; n < samples; ++n) {
    const double at = coldest.value + (hottest.value - coldest.value) * (n + 0.5) / samples;
    if (std::abs(PropertyTable::interpolate(exact, at) / exact(at) - 1) > 1e-3) ++misses;
  }
  if (2 * misses > samples && hottest.value > coldest.value) {
    model_->remarks.warn(
        name_, fmt::format("physics.{} varies too sharply near T = {:.6g} for its table, whose "
                           "temperatures are 2e-4 of themselves apart, and is off by over 0.1 %. "
                           "Scale the problem to larger differences of temperature",
                           name_, coldest.value));
  }
  return std::nullopt;
}

}  // namespace sotto
