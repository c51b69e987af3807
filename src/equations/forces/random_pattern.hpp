#pragma once

#include "case/band.hpp"
#include "operators/waves.hpp"
#include "setup/model.hpp"

namespace sotto {

/// The shape of forcing.random: the curl of a sum of helical waves. Each amplitude is white noise
/// smoothed in time, and drawn by hashing, so the shape depends on the seed and the time alone.
class RandomPattern {
 public:
  explicit RandomPattern(Model& model);

  /// Sets it for the surroundings' time. Uses up the model's scratch vector.
  void update();
  /// On faces, and of no particular size.
  [[nodiscard]] const Vector& values() const { return values_; }

 private:
  void tabulate(int axis, int most_periods);
  void draw_amplitudes(double time);

  Model* model_;
  Case::RandomForcing given_;
  std::vector<Wave> waves_;
  std::array<std::array<WaveTable, 2>, 3> tables_;  ///< for each axis, at centres and on faces
  std::array<std::vector<Phasor>, 3> drawn_;        ///< of the potential's components
  Span<Phasor> amplitudes_;
  std::array<Span<Phasor>, 2> partial_;
  Vector values_;
};

}  // namespace sotto
