#pragma once

#include <optional>

#include "equations/equation.hpp"
#include "physics/properties.hpp"

namespace sotto {

/// The viscosity or the conductivity, relative to its reference value.
class MaterialProperty {
 public:
  /// `coefficient` is zero if the physics is absent.
  MaterialProperty(Model& model, std::string name, const Formula& formula, double coefficient);

  /// It exists only if the property is not simply 1.
  [[nodiscard]] const Field& values() const { return values_; }
  [[nodiscard]] double largest() const;
  void evaluate(const Field& temperature) const;

  /// Where the formula has no positive value, if there is such a place.
  [[nodiscard]] std::optional<Failure> find_fault() const;
  /// Fails if a solution's temperature is beyond the table, and warns if that is too coarse for it.
  [[nodiscard]] std::optional<Failure> check_range(const Field& temperature) const;

 private:
  Model* model_;
  std::string name_;
  Expression formula_;
  std::optional<PropertyTable> table_;
  Field values_;
};

}  // namespace sotto
