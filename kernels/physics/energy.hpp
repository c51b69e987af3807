#pragma once

#include "operators/calculus.hpp"
#include "operators/elliptic.hpp"
#include "physics/fields.hpp"

namespace sotto {

/// k grad T on the faces across I; `k` is the relative conductivity in cells.
template <int N, class Conductivity, class At>
SOTTO_INLINE auto conduction(Axis<N> I, const Conductivity& k, const Field& temperature, At at) {
  return mean_down(I, k, at) * gradient(I, temperature, at);
}

/// Volume means that the pressure correction needs.
struct EnergyMeans {
  double source;
  double pressure;  ///< zero but for rounding and the predictor's error
};

/// Evaluates the energy and mass residuals. `source` becomes the compression that the pressure
/// correction must bring about, and the prediction's density its update at constant pressure.
EnergyMeans predict_density(const Mesh& mesh, const Conditions& now, const Gas& gas,
                            const Transport& transport, const Field& heat,
                            const Prediction& prediction, const FloatField& source);

/// The equation whose filter makes a temperature update implicit in conduction.
void set_conduction_equation(const Mesh& mesh, const Conditions& now, const Field& density,
                             const Field& conductivity, const Elliptic& equation);

/// Turns `density_change` into the change of temperature that it stands for.
void density_to_temperature_change(const Mesh& mesh, const Field& density, const Field& temperature,
                                   const Field& density_change, const Field& change);
/// Takes that back after filtering, corrects `source` to match and returns its new mean.
double temperature_to_density_change(const Mesh& mesh, const Conditions& now, const Gas& gas,
                                     const Transport& transport, const Field& change,
                                     const Prediction& prediction, const FloatField& source);

}  // namespace sotto
