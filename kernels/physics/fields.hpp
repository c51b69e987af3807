#pragma once

// What the equations are written in. docs/method.md states them.
//
// These hold only handles, so kernels capture them whole. A kernel takes those that it needs: first
// what it reads, and last what it writes.

#include "mesh/halo.hpp"
#include "operators/time_mean.hpp"

namespace sotto {

enum class LorentzForm { nonconservative, conservative, vector_potential };

/// The coefficients of the dimensionless equations. Absent physics has a zero.
struct Fluid {
  double gamma = 5.0 / 3.0;
  double compressibility = 0;  ///< gamma Ma^2
  double viscosity = 0;        ///< 1 / Re
  double conductivity = 0;     ///< gamma / (Re Pr), or 1 / (Re Pr) in a liquid
  double resistivity = 0;      ///< 1 / Rm
  double magnetism = 0;        ///< 1 / Al^2, or zero in a flow with no field
  double interaction = 0;      ///< Ha^2 / Re, in the inductionless model, whose magnetism is zero
  LorentzForm lorentz = LorentzForm::nonconservative;
  bool liquid = false;             ///< its density is 1, and its temperature an unknown of its own
  bool unit_density = false;       ///< a liquid, or a gas that nothing can compress or heat
  bool isentropic = false;         ///< the means on faces are, and not the paper's
  bool shows_temperature = false;  ///< a formula or a record reads that of the midpoint
};

struct Step {
  double dt = 1;
  TimeMean mean;
  TimeMean pressure_mean;  ///< leans towards the new level by twice the pressure shift
  /// An implicit Euler step that turns what it damps into heat.
  bool damped = false;
  /// Towards a steady state, the field may change this much more slowly than it should.
  double field_pace = 1;
  double interval = 1;  ///< from the last step's midpoint to this one's

  /// The time from the old level to the midpoint.
  SOTTO_INLINE double lead() const { return mean.weight * dt; }
  SOTTO_INLINE double field_lead() const { return field_pace * lead(); }
  SOTTO_INLINE double pressure_lead() const { return pressure_mean.weight * dt; }
};

/// The numbers that hold throughout a step.
struct Conditions {
  Fluid fluid;
  Step step;
  /// A flow and field that lie in the plane of a two-dimensional grid stay there.
  bool planar = false;
  /// rho T is within a few percent of its background, so a series gives its logarithm.
  bool gentle = false;
  /// The midpoint has no divergence in any cell, so a uniform viscosity is a Laplacian.
  bool solenoidal = false;

  /// The components of velocity and field that can be other than zero.
  SOTTO_INLINE AxisSet in_plane() const { return {0, planar ? 2 : 3}; }
  /// Those of their curls, and of the potential.
  SOTTO_INLINE AxisSet normal() const { return {planar ? 2 : 0, 3}; }
};

struct State {
  Field density;
  /// Has zero mean, so it keeps all its digits however small the Mach number is. In a deep layer it
  /// is absolute instead, so that the thin gas on top keeps its own.
  Field pressure;
  Vector velocity;
  /// rho T = background + gamma Ma^2 pressure.
  double background = 1;

  [[nodiscard]] bool deep() const { return background == 0; }

  /// rho T
  template <class At>
  SOTTO_INLINE double total_pressure(const Fluid& fluid, At at) const {
    return background + fluid.compressibility * pressure(at);
  }
};

/// The unknowns are the time means, not the new level: those are what the equations contain, and
/// they stay smooth where unresolved sound makes the levels ring.
struct Gas {
  State old, mid;

  /// The background that goes with the midpoint's pressure, which is a shifted mean.
  [[nodiscard]] double shifted_background(const Step& step) const {
    return step.pressure_mean(old.background, step.mean.new_level(old.background, mid.background));
  }
};

/// What follows from the gas's old level and midpoint.
struct Transport {
  Vector velocity;  ///< the square-root-density mean
  Vector mass_flux;
  Field carried_energy;  ///< the square-root-density mean of temperature
  Field temperature;
  Field viscosity, conductivity;  ///< relative; they exist only if they vary

  Vector weight = {};  ///< the density that gravity pulls on; it exists only if there is any

  // With the isentropic means, these take the place of the carried energy.
  Field log_pressure = {};  ///< of rho T
  Vector energy_flux = {};
  Vector inertia = {};  ///< the density that resists a change of velocity
};

/// An iteration's updates before the pressure correction.
struct Prediction {
  Vector velocity;
  Field density;
};

struct MagneticField {
  Vector old, mid;
};

/// What a case adds to Ohm's law, on edges. Each exists only if the case has it.
struct Conductor {
  Vector resistivity;  ///< relative
  Vector applied;      ///< an electric field

  [[nodiscard]] bool exists() const { return resistivity.exists() || applied.exists(); }
};

/// The magnetic vector potential, on faces. A uniform field has no periodic one and stands apart.
struct Potential {
  Vector old, mid;
  Field electric;  ///< psi, at the midpoint
  Vector current;  ///< of mid; it exists only for the Lorentz force from the potential
  double uniform_field[3] = {0, 0, 0};
};

/// A material property that does not vary.
struct Uniform {
  template <class At>
  SOTTO_INLINE constexpr double operator()(At /*at*/) const {
    return 1;
  }
};

/// A field, or a number where that does not exist. It is for kernels that are too light to be
/// worth a form for each.
struct FieldOr {
  Field field;
  double otherwise = 1;
  template <class At>
  SOTTO_INLINE double operator()(At at) const {
    return field.values.size() > 0 ? field(at) : otherwise;
  }
};

/// The rules for ghosts behind walls. The defaults suit a periodic box, which never uses them.
struct Boundaries {
  WallRules scalar;  ///< mirrored
  WallRules temperature;
  WallRules pressure;    ///< of its update, which is zero at an outlet
  VectorRules slip;      ///< mirrored along a wall, zero through a closed one
  VectorRules velocity;  ///< what the viscous stress sees
  VectorRules change;    ///< the same for an update, which is zero through an inlet too
  VectorRules field;
  VectorRules electric;
  VectorRules current;  ///< none leaves through a wall
  VectorRules potential;
};

/// Where kernels run.
struct Domain {
  const Mesh& mesh;
  const Halo& halo;
  const Boundaries& walls;
};

}  // namespace sotto
