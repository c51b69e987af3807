#pragma once

// Kernels for finding the pressure that holds a gas up.

#include "physics/fields.hpp"

namespace sotto {

/// A given temperature, entropy or density, by which the density follows the pressure. With W = rho
/// T it is `factor W^(1 - exponent)`, so the exponent is 0, 1 - 1/gamma or 1. In balance, the
/// gradient of `W^exponent / exponent` is then known beforehand; that is the `head` here, over
/// gamma Ma^2.
struct Profile {
  Field values;
  enum Kind { temperature, entropy, density } kind = density;

  [[nodiscard]] SOTTO_INLINE double exponent(const Fluid& fluid) const {
    return kind == temperature ? 0 : (kind == entropy ? 1 - 1 / fluid.gamma : 1);
  }
  template <int D>
  SOTTO_INLINE double density_at(const Fluid& fluid, double total, Index<D> at) const {
    if (kind == entropy) return math::exp((math::log(total) - values(at)) / fluid.gamma);
    return kind == temperature ? total / values(at) : values(at);
  }
};

/// Sets the density to that of the profile at the state's pressure.
void follow_profile(const Mesh& mesh, const Fluid& fluid, const Profile& profile,
                    const State& state);

/// Multiplies an acceleration by what makes its divergence the cause of sound, and sets `inertia`
/// so that a change of head takes its gradient over that from it.
void weigh_acceleration(const Domain& domain, const Fluid& fluid, const Profile& profile,
                        const State& state, const Vector& acceleration, const Field& inertia);

/// Sets `change` to that of the pressure, for `head + offset` more head. It leaves no less than a
/// vacuum. Returns the mean of the new pressure, and its derivative by the offset.
std::array<double, 2> raise_head(const Mesh& mesh, const Fluid& fluid, const Profile& profile,
                                 const State& state, const Field& head, double offset,
                                 const Field& change);

/// The offset that makes rho T equal to `wanted` at the bottom (`side` = 1) or the top (-1).
double anchoring_offset(const Mesh& mesh, const Fluid& fluid, const Profile& profile,
                        const State& state, const Vector& gravity, const Field& head, double side,
                        double wanted);

/// Sets `depth`, which grows downwards, in the cells where `change` leaves rho T below `least`, and
/// to the lowest number elsewhere.
void mark_vacuum(const Mesh& mesh, const Fluid& fluid, const Profile& profile, const State& state,
                 const Field& head, const Field& change, double least, const Field& depth);

/// The largest `|change|` over rho T.
double largest_share(const Mesh& mesh, const Fluid& fluid, const State& state, const Field& change);

/// The least that a potential in cells reaches, also on their faces.
double lowest_potential(const Mesh& mesh, const Vector& gravity, const Field& potential);
/// The volume mean of density times potential.
double potential_energy(const Mesh& mesh, const Field& density, const Field& potential);

}  // namespace sotto
