#pragma once

#include <functional>

#include "physics/fields.hpp"

namespace sotto {

/// A material property as a function of temperature. Formulas cannot run on a device, so it is
/// tabulated at equal steps of log T, closely enough to interpolate power laws to 1e-8.
class PropertyTable {
 public:
  static constexpr double coldest = 1e-9;
  static constexpr double hottest = 1e9;

  PropertyTable(const std::function<double(double)>& of_temperature, Memory& memory);

  /// Sets `property`, with its ghosts. It is NaN where the formula is not positive. An iterate may
  /// leave the table, and then gets the value at its end; a solution must not.
  void evaluate(const Domain& domain, const Field& temperature, const Field& property) const;

  /// What the table makes of a formula at a temperature.
  static double interpolate(const std::function<double(double)>& of_temperature,
                            double temperature);

 private:
  Span<double> table_;
};

}  // namespace sotto
