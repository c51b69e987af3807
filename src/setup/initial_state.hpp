#pragma once

#include "setup/model.hpp"
#include "sotto/simulation.hpp"

namespace sotto {

/// Sets the old level from a case's initial section. Throws InputError if it is not a valid state.
class InitialState {
 public:
  explicit InitialState(Model& model);

  /// The time at which the run starts.
  [[nodiscard]] double time() const { return initial_time_; }

  /// Velocity and field, discretely solenoidal.
  void set_vectors();
  /// Switches off the field, or the components out of the plane, if they are and stay zero.
  void find_absent_physics();
  /// Density and pressure. A balanced pressure needs the forces, so the vectors and any potential
  /// come first. Returns the mean of the pressure.
  double set_thermodynamics();

 private:
  bool read(const std::string& name, const Staggering& staggering, const Field& field);
  bool read(const char* prefix, const Vector& vector);
  void add_components(const char* key, const VectorFormula& formulas, const Vector& sum);
  void add_curl_of(const char* key, const VectorFormula& potential, const Vector& sum);
  void add_random(int stream, double rms, const Vector& sum);
  void set_velocity();
  void set_field();
  void make_solenoidal(const char* name, const Vector& v, const VectorRules& walls,
                       const char* remark);
  void require_positive(const Field& field, const std::string& what) const;
  void balance_pressure(const Field& temperature);

  Model* model_;
  const Case::Initial* initial_;
  double initial_time_;
  std::unique_ptr<StateReader> file_;
};

}  // namespace sotto
