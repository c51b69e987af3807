#pragma once

#include "io/initial_file.hpp"
#include "physics/start.hpp"
#include "setup/model.hpp"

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
  /// After that: the mean of rho T, less 1 + gamma Ma^2 times the mean pressure.
  [[nodiscard]] double heating() const { return heating_; }

 private:
  // initial_state.cpp
  [[nodiscard]] double starting_time() const;
  [[nodiscard]] bool file_holds(const std::string& name) const;
  bool read(const std::string& name, const Staggering& staggering, const Field& field);

  // initial_vectors.cpp
  void add_components(const char* key, const VectorFormula& formulas, const Vector& sum);
  void add_potential(const char* key, const VectorFormula& potential, const Vector& sum);
  void add_random(int stream, double rms, const Vector& sum);
  bool read_components(const char* prefix, const Vector& vector, double noise);
  void set_velocity();
  [[nodiscard]] bool keeps_snapshot_velocity() const;
  void set_field();
  void remove_net_flux(const Divergence& divergence);
  void remark_on_applied_field(bool from_file);
  void make_solenoidal(const char* name, const Vector& v, const VectorRules& walls,
                       const char* remark);

  // initial_gas.cpp
  Field set_density();
  bool match_temperature(bool has_pressure);
  double balance_pressure(const Field& temperature);
  void require_positive(const Field& field, const std::string& what) const;

  Model* model_;
  const Case::Initial* initial_;
  std::unique_ptr<InitialFile> file_;
  double initial_time_ = 0;
  double heating_ = 0;
};

}  // namespace sotto
