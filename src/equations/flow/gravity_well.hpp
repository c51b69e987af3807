#pragma once

#include <optional>

#include "setup/model.hpp"

namespace sotto {

/// The potential of steady gravity, which is zero at the bottom.
class GravityWell {
 public:
  explicit GravityWell(Model& model);

  /// Finds the potential. Uses up the model's scratch vector and pressure solver.
  void survey();
  /// A volume mean; nothing if gravity has no potential, such as along a periodic direction.
  [[nodiscard]] std::optional<double> energy(const Field& density) const;

 private:
  Model* model_;
  Field potential_;
  bool exists_ = false;
};

}  // namespace sotto
