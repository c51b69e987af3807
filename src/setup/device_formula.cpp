#include "setup/device_formula.hpp"

#include <fmt/format.h>

#include "case/state.hpp"
#include "operators/arithmetic.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

/// What makes a term change, from the rarest cause to the most frequent.
enum Volatility { never, with_time, with_place, with_both, with_state };

int volatility_of(const Term& term) {
  if (uses_state(term)) return with_state;
  return (term.uses("t") ? with_time : never) +
         (term.uses("x") || term.uses("y") || term.uses("z") ? with_place : never);
}

double value_at_time(const Term& term, double time) {
  if (term.arguments.empty()) return term.operation == Operation::number ? term.value : time;
  std::vector<double> arguments;
  arguments.reserve(term.arguments.size());
  for (const Term& argument : term.arguments) arguments.push_back(value_at_time(argument, time));
  return apply_operation(term.operation, arguments);
}

/// Small whole powers as products, which are many times faster.
Term without_power(const Term& term) {
  if (term.operation != Operation::power || volatility_of(term.arguments[1]) != never) return term;
  const double exponent = value_at_time(term.arguments[1], 0);
  Term squared(Operation::square, {term.arguments[0]});
  if (exponent == 2) return squared;
  if (exponent == 3) return {Operation::cube, {term.arguments[0]}};
  return exponent == 4 ? Term(Operation::square, {squared}) : term;
}

}  // namespace

DeviceFormula::DeviceFormula(Model& model, std::string key, const Term& term, const Place& place)
    : model_(&model), key_(std::move(key)), place_(place), volatility_(volatility_of(term)) {
  Code code;
  if (compile(term, code, true) > Program::deepest_stack)
    throw InputError(key_ + ": its brackets nest too deeply to be evaluated on the device");
  code.taps.push_back({});  // so that there is something to allocate
  program_ = {model.memory.copy_of("formula", code.instructions),
              model.memory.copy_of("formula's taps", code.taps)};
}

int DeviceFormula::compile(const Term& term, Code& code, bool is_whole) {
  constexpr std::size_t most_stored = 4;
  const Frame& frame = model_->frame;
  const int volatility = volatility_of(term);
  const bool is_leaf = term.arguments.empty();
  if (volatility == never) {
    code.instructions.push_back({Operation::number, value_at_time(term, 0)});
  } else if (volatility == with_time && (is_leaf || numbers_.size() + 1 < Program::most_numbers)) {
    // The first number is the time itself.
    if (!is_leaf) numbers_.push_back(term);
    code.instructions.push_back(
        {Operation::given_number, 0, nullptr, is_leaf ? 0 : static_cast<int>(numbers_.size())});
  } else if (is_leaf && volatility == with_place) {
    const int axis = frame.mesh_axis(term.name[0] - 'x');
    const Span<double> table =
        model_->memory.copy_of("positions", frame.positions(axis, place_.staggering[axis]));
    const double* const first = table.data() == nullptr ? nullptr : table.data() + wide_reach;
    code.instructions.push_back({Operation::position, 0, first, axis});
  } else if (is_leaf) {
    const StateField& field = model_->state.at(term.name == "T" ? "temperature" : term.name);
    load(place_.moment == level ? field.level : field.mid, field.staggering, code);
  } else if (!is_whole && volatility < volatility_ && stored_.size() < most_stored) {
    stored_.push_back({{*model_, key_, term, place_},
                       model_->memory.field("part of a formula", frame.mesh().layout())});
    load(stored_.back().values, place_.staggering, code);
  } else {
    const Term plain = without_power(term);
    int depth = 0;
    int below = 0;
    for (const Term& argument : plain.arguments)
      depth = std::max(depth, below++ + compile(argument, code, false));
    code.instructions.push_back({plain.operation});
    return depth;
  }
  return 1;
}

/// By the plain means of the grid's order.
void DeviceFormula::load(const Field& field, const Staggering& staggering, Code& code) const {
  const Mesh& mesh = model_->mesh();
  std::vector<Tap> taps{{0, 1}};
  for (int axis = 0; axis < mesh.dimensions(); ++axis) {
    if (staggering[axis] == place_.staggering[axis]) continue;
    const std::vector<double> weights = mesh.line(axis).wide
                                            ? std::vector{-1 / 16.0, 9 / 16.0, 9 / 16.0, -1 / 16.0}
                                            : std::vector{0.5, 0.5};
    std::vector<Tap> spread;
    for (const Tap& tap : taps) {
      int shift = (staggering[axis] ? 1 : 0) - static_cast<int>(weights.size()) / 2;
      for (const double weight : weights)
        spread.push_back({tap.offset + shift++ * mesh.layout().stride(axis), tap.weight * weight});
    }
    taps = spread;
  }
  code.instructions.push_back({Operation::variable, 0, field.values.data(),
                               static_cast<int>(code.taps.size()), static_cast<int>(taps.size())});
  code.taps.insert(code.taps.end(), taps.begin(), taps.end());
}

void DeviceFormula::evaluate(const Field& result, const Field& base) {
  const double time = model_->surroundings.time();
  for (Stored& part : stored_) {
    if (!part.time || (part.formula.volatility_ != with_place && *part.time != time))
      part.formula.evaluate(part.values);
    part.time = time;
  }
  program_.numbers[0] = time;
  for (std::size_t n = 0; n < numbers_.size(); ++n)
    program_.numbers[n + 1] = value_at_time(numbers_[n], time);
  const Mesh& mesh = model_->mesh();
  run_program(place_.with_reach ? mesh.reach() : mesh.owned(place_.staggering), program_, base,
              result);
}

void DeviceFormula::evaluate_strictly(const Field& result) {
  evaluate(result);
  for (const double sign : {1.0, -1.0}) {
    const Extreme extreme = find_extreme(model_->mesh(), result, sign);
    if (std::abs(extreme.value) < std::numeric_limits<double>::max()) continue;
    throw InputError(fmt::format("{}: the formula has no finite value in {}, at t = {:g}", key_,
                                 model_->frame.describe(extreme.cell),
                                 model_->surroundings.time()));
  }
}

}  // namespace sotto
