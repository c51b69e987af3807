#pragma once

#include <deque>
#include <vector>

#include "case/wall_kinds.hpp"
#include "physics/openings.hpp"
#include "setup/frame.hpp"

namespace sotto {

/// For a field that is known on the walls, and needed only up to them.
inline WallRules untouched_walls() {
  WallRules rules;
  for (auto& sides : rules) sides[0].kind = sides[1].kind = WallRule::untouched;
  return rules;
}

/// A case's walls and forcing: the rules for ghosts, and the values of their formulas.
class Surroundings {
 public:
  Surroundings(const Case& problem, const Fluid& fluid, const Frame& frame, Memory& memory);

  /// A formula's values on the faces, which set_time() will keep up to date.
  Vector add_vector(const char* key, const VectorFormula& formulas);
  /// The same for a rate, which must not be negative, and has no direction.
  Vector add_rate(const char* key, const Formula& formula);
  /// A formula's values on a wall, likewise.
  SideValues add_wall_values(const WallOf& wall, const char* key, const Formula& formula,
                             const Staggering& staggering);
  /// A formula of time alone, for the caller to evaluate at time().
  const FieldFormula& add_number(const std::string& key, const Formula& formula);

  /// A formula for the caller to evaluate on the device.
  Term add_term(const Case& problem, const std::string& key, const Formula& formula);
  /// The rule that holds a field at a formula's value on a wall.
  WallRule holding(const WallOf& wall, const char* key, const Formula& value,
                   const Staggering& staggering);

  [[nodiscard]] const Frame& frame() const { return *frame_; }
  [[nodiscard]] const Boundaries& walls() const { return walls_; }
  [[nodiscard]] const std::vector<Opening>& openings() const { return openings_; }
  /// It sets the level of the pressure.
  [[nodiscard]] bool has_outlet() const { return has_outlet_; }
  /// It exists only if the case has any.
  [[nodiscard]] const Vector& gravity() const { return gravity_; }
  [[nodiscard]] bool steady_gravity() const { return steady_gravity_; }
  /// Makes steady gravity on a face its mean from centre to centre, which is the difference of its
  /// potential if it has one. Call it before set_time().
  void average_gravity(bool wanted);
  /// With the heat fluxes given on walls. It exists only if the case has either.
  [[nodiscard]] const Field& heat_source() const { return heat_; }

  /// Heat enters or leaves, so the thermodynamic pressure may change by order one.
  [[nodiscard]] bool heated() const { return heated_; }
  /// Walls or forcing may set the fluid moving.
  [[nodiscard]] bool driven() const { return driven_; }
  /// A wall, or an applied electric field, brings a magnetic one.
  [[nodiscard]] bool applies_field() const { return applies_field_; }
  /// Some of that is the curl of the initial vector potential.
  [[nodiscard]] bool applies_potential() const;
  /// Leaves that part out. Call it before set_time().
  void ignore_potential();
  /// A force, or a wall's velocity or field, has a component along the axis.
  [[nodiscard]] bool acts_along(int axis) const { return acts_along_[axis]; }
  /// The axis is periodic, and a force drives a stream along it.
  [[nodiscard]] bool streams_along(int axis) const { return streams_along_[axis]; }
  /// The mean of the heat flux that the case gives for a wall.
  [[nodiscard]] double given_heat_flux(int axis, int side) const { return given_flux_[axis][side]; }

  /// A formula that depends on time, and the user's axis and the side of its wall, if it has one.
  struct Changing {
    const FieldFormula* formula;
    int axis = -1;
    int side = 0;
  };
  [[nodiscard]] std::vector<Changing> changing() const;

  [[nodiscard]] double time() const { return time_; }
  /// Evaluates the formulas that depend on time; the first call evaluates all. Returns whether
  /// there were any. Heat sources and fluxes are taken at `heat_time`, and inflows at `end`.
  bool set_time(double time, double heat_time, double end);

 private:
  struct WallValue {
    FieldFormula formula;
    Staggering staggering;
    int side;
    SideValues target;
    Frame::Staging from_potential = {};  ///< added to the formula's values, unless empty
    double factor = 1;
  };
  struct VolumeValue {
    FieldFormula formula;
    Staggering staggering;
    Field target;
  };

  void add_wall(const Case& problem, const WallOf& wall);
  void add_opening(const WallOf& wall);
  void add_field_at_wall(const Case& problem, const WallOf& wall, int along);

  [[nodiscard]] SideValues zeros(int axis) const {
    return side_values(*memory_, frame_->mesh().cells(), axis);
  }
  void update_inflows(double time);
  /// Calls `visit` with each cell at a wall, its staged value and its share of the wall's area.
  template <class Visit>
  void visit_wall(const WallValue& wall, const Visit& visit) const;
  void update_heat_source(double time);

  const Frame* frame_;
  Memory* memory_;
  double conductivity_;
  Boundaries walls_;
  Vector gravity_;
  bool steady_gravity_ = true;
  Field heat_;
  double time_ = 0;
  bool heated_ = false;
  bool driven_ = false;
  bool applies_field_ = false;
  std::array<bool, 3> acts_along_{}, streams_along_{};
  bool evaluated_ = false;

  bool has_outlet_ = false;

  std::vector<Opening> openings_;
  std::vector<WallValue> wall_values_, inflows_;
  std::deque<FieldFormula> numbers_;
  std::vector<VolumeValue> forces_;  ///< gravity comes first
  std::optional<FieldFormula> heat_source_;
  std::vector<WallValue> heat_fluxes_;
  double given_flux_[3][2] = {};
  Frame::Staging staging_, wall_staging_;
};

}  // namespace sotto
