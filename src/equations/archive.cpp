#include "equations/archive.hpp"

#include <fmt/format.h>

#include <utility>

#include "operators/arithmetic.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

template <class T>
T required(std::optional<T> value, const std::string& name) {
  if (!value) throw InputError(fmt::format("the saved state lacks '{}'", name));
  return std::move(*value);
}

}  // namespace

void Archive::number(const std::string& name, double& value) {
  std::vector<double> values{value};
  list(name, values);
  value = values.at(0);
}

void Archive::list(const std::string& name, std::vector<double>& values) {
  if (writer_ != nullptr) return writer_->write_numbers(name, values);
  values = required(reader_->read_numbers(name), name);
}

void Archive::field(const std::string& name, const Field& values, const Staggering& staggering) {
  const Frame& frame = model_->frame;
  if (writer_ != nullptr) return writer_->write_array(name, frame.to_array(values, staggering));
  frame.from_array(required(reader_->read_array(name, frame.block(staggering)), name), staggering,
                   values);
}

void Archive::field(const std::string& name, const FloatField& values,
                    const Staggering& staggering) {
  if (writer_ == nullptr) {
    field(name, model_->scratch, staggering);
    return convert(model_->scratch, values);
  }
  convert(values, model_->scratch);
  Array array = model_->frame.to_array(model_->scratch, staggering);
  array.single_precision = true;
  writer_->write_array(name, array);
}

void Archive::vector(const std::string& prefix, const Vector& values) {
  for (int axis = 0; axis < 3; ++axis)
    field(prefix + model_->frame.name(axis), values[axis], on_faces(axis));
}

bool Archive::optional(const std::string& name, const std::vector<double*>& values) {
  std::vector<double> numbers(values.size());
  for (std::size_t n = 0; n < values.size(); ++n) numbers[n] = *values[n];
  if (values.empty() || (reader_ != nullptr && !reader_->read_numbers(name))) return false;
  list(name, numbers);
  if (numbers.size() != values.size()) {
    throw InputError(fmt::format("the saved state's '{}' is not of this case", name));
  }
  for (std::size_t n = 0; n < values.size(); ++n) *values[n] = numbers[n];
  return true;
}

}  // namespace sotto
