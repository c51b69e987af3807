#pragma once

#include <memory>

#include "equations/forces/force.hpp"
#include "setup/model.hpp"

namespace sotto {

/// All forces and sources that a case adds to the equations.
class Forces {
 public:
  explicit Forces(Model& model);
  ~Forces();
  Forces(const Forces&) = delete;
  Forces& operator=(const Forces&) = delete;

  [[nodiscard]] bool push() const { return push_; }
  [[nodiscard]] bool heat() const { return heat_; }
  [[nodiscard]] bool stiff() const { return stiff_; }

  void add_force(const Midpoint& gas, const Vector& sum) const;
  void add_heat(const Midpoint& gas, const Field& sum) const;

  /// The sum of the stiffnesses, on the closure. It exists only if a force has one, or a field
  /// brakes.
  [[nodiscard]] const Vector& resistance() const { return resistance_; }
  void update_resistance(const Midpoint& gas) const;

  /// Volume means.
  [[nodiscard]] double work(const Midpoint& gas) const;
  [[nodiscard]] double heating(const Midpoint& gas) const;

 private:
  struct Terms;

  const Model* model_;
  std::unique_ptr<const Terms> terms_;
  Vector resistance_;
  bool push_ = false;
  bool heat_ = false;
  bool stiff_ = false;
};

}  // namespace sotto
