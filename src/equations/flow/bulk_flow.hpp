#pragma once

#include "equations/archive.hpp"
#include "sotto/diagnostics.hpp"

namespace sotto {

/// Holds the mean velocity at forcing.bulk_velocity, by a uniform force that is an unknown of the
/// step.
class BulkFlow {
 public:
  explicit BulkFlow(Model& model);

  [[nodiscard]] bool wanted() const { return !axes_.empty(); }
  /// Adds the uniform stream that gives the velocity its mean.
  void start(const Vector& velocity) const;
  void transfer(Archive& archive);
  [[nodiscard]] std::vector<double*> unknowns();

  /// Returns the update of velocity that a unit force makes if nothing resists it, for the caller
  /// to make implicit as it does any other.
  const Vector& unit_response(const Field& density) const;
  void begin_step(const Vector& old_velocity);
  /// Changes the force, and `change` with it, so that the new level has the wanted mean.
  void correct(const Vector& midpoint, const Vector& change);
  /// How far each mean that is held lies below its target.
  [[nodiscard]] std::vector<double> shortfalls(const Vector& midpoint) const;
  void advance() { last_force_ = force_; }

  [[nodiscard]] const Kokkos::Array<double, 3>& force() const { return force_; }
  void report(Diagnostics& row) const;

 private:
  [[nodiscard]] double target(int axis) const;

  Model* model_;
  std::vector<int> axes_;
  Vector response_;
  std::array<double, 3> midpoint_target_{};
  Kokkos::Array<double, 3> force_{}, last_force_{};
};

}  // namespace sotto
