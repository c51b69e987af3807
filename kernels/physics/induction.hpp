#pragma once

#include "operators/calculus.hpp"
#include "operators/elliptic.hpp"
#include "physics/flow.hpp"

namespace sotto {

/// u x b on the edges along I.
template <int N, int D>
SOTTO_INLINE double motional_field(Axis<N> I, const Vector& u, const Vector& b, Index<D> at) {
  const auto J = next(I);
  const auto K = next(J);
  return mean_down(K, u[J], at) * mean_down(J, b[K], at) -
         mean_down(J, u[K], at) * mean_down(K, b[J], at);
}

/// Ohm's law on the edges along I: E = j / Rm - u x b.
template <int N, int D>
SOTTO_INLINE double ohms_law(Axis<N> I, const Flow& f, Index<D> at) {
  return f.fluid.resistivity * curl_on_edge(I, f.mid.field, at) -
         motional_field(I, f.transport, f.mid.field, at);
}

/// Sets `electric` from Ohm's law, with its ghosts.
void update_electric_field(const Domain& domain, const Flow& f);

/// Where resistivity is stiff, in place of that: sets `change` to the explicit update, to be
/// filtered with the resistive equation and then added.
void predict_electric_field(const Mesh& mesh, const Flow& f);
void absorb_gauge(const Mesh& mesh, const Flow& f, double gauge);
void add_electric_change(const Domain& domain, const Flow& f);
/// `diffusivity` is the resistivity times the step's lead.
void set_resistive_equation(const Mesh& mesh, float diffusivity, const Elliptic& equation);

/// One component of the curl of a vector on edges.
void take_curl(const Mesh& mesh, const Vector& edges, int axis, const Field& result);

/// The largest magnitudes.
struct FieldChange {
  double change = 0;
  double departure = 0;  ///< from the uniform field
};

/// Faraday's law: `result` = old.field - time curl(electric), with its ghosts.
FieldChange advance_field(const Domain& domain, const Flow& f, double time, const Vector& result);

}  // namespace sotto
