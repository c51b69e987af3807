#pragma once

#include "io/initial_file.hpp"
#include "physics/start.hpp"
#include "setup/model.hpp"

namespace sotto {

/// Sets fields from a case's initial section. Throws InputError if it is not a valid state.
class InitialState {
 public:
  explicit InitialState(Model& model);

  /// The time at which the run starts.
  [[nodiscard]] double time() const { return initial_time_; }

  /// These are made discretely solenoidal. Each uses up `spare`.
  void set_velocity(const Vector& u, const Vector& spare);
  void set_field(const Vector& b, const Vector& spare);

  /// The parts of the mean of rho T, which is 1 + heating + gamma Ma^2 pressure.
  struct Means {
    double pressure, heating;
  };
  /// Sets the density, pressure and background. A balanced pressure needs the forces: `accelerate`
  /// must leave the state's acceleration in the model's scratch vector. Uses up two `spare` fields.
  Means set_gas(State& state, const std::function<void()>& accelerate,
                const std::array<Field, 2>& spare);

 private:
  // initial_state.cpp
  [[nodiscard]] double starting_time() const;
  [[nodiscard]] bool file_holds(const std::string& name) const;
  bool read(const std::string& name, const Staggering& staggering, const Field& field);

  // initial_vectors.cpp
  void add_components(const char* key, const VectorFormula& formulas, const Vector& sum);
  void add_potential(const char* key, const VectorFormula& potential, const Vector& sum,
                     const Vector& spare);
  void add_random(int stream, double rms, const Vector& sum, const Vector& spare);
  bool read_components(const char* prefix, const Vector& vector, double noise);
  [[nodiscard]] bool keeps_snapshot_velocity() const;
  void remove_net_flux(const Divergence& divergence, const Vector& b);
  void remark_on_applied_field(const Vector& b, bool from_file);
  void make_solenoidal(const char* name, const Vector& v, const VectorRules& walls,
                       const char* remark);

  // initial_gas.cpp
  Field set_density(const State& state, const Field& temperature);
  bool match_temperature(State& state, bool has_pressure);
  double balance_pressure(const State& state, const std::function<void()>& accelerate,
                          const Field& temperature, const Field& before);
  void require_positive(const Field& field, const std::string& what) const;

  Model* model_;
  const Case::Initial* initial_;
  std::unique_ptr<InitialFile> file_;
  double initial_time_ = 0;
  double heating_ = 0;
};

}  // namespace sotto
