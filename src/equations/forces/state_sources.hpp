#pragma once

#include "setup/device_formula.hpp"

namespace sotto {

/// Those of the case's forces and heat sources whose formulas depend on the state.
class StateSources {
 public:
  explicit StateSources(Model& model);
  /// Call it once the model shows all of its state.
  void build();
  /// Throws InputError if a formula has no value at the midpoint.
  void require_values();

  [[nodiscard]] bool push() const;
  [[nodiscard]] bool heat() const { return !heat_term_.is_zero(); }
  /// Some force depends on the velocity along it.
  [[nodiscard]] bool resist() const;
  /// The keys of the formulas; empty if there are none.
  [[nodiscard]] const std::string& keys() const { return keys_; }

  void add_force(const Vector& sum);
  void add_resistance(const Vector& sum);
  /// Sets `sum` to the heat, plus `base` if that exists.
  void set_heat(const Field& sum, const Field& base = {});
  /// The rate at which the heat would undo a change in a gas's temperature at constant pressure. It
  /// exists only if the heat depends on that.
  const Field& update_cooling();

 private:
  Model* model_;
  std::array<Term, 3> force_terms_;
  Term heat_term_;
  std::string force_keys_, keys_;
  std::array<std::optional<DeviceFormula>, 3> force_, resistance_;
  std::optional<DeviceFormula> heat_, cooling_;
  Field cooling_rate_;
};

}  // namespace sotto
