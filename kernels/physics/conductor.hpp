#pragma once

// A resistivity that varies and an applied electric field, as additions to the kernels without.

#include "physics/fields.hpp"

namespace sotto {

/// Completes an electric field that was found with the uniform resistivity `counted`.
void complete_ohms_law(const Box& box, const Conditions& now, const Conductor& conductor,
                       double counted, const Vector& b, const Vector& electric);

/// Completes the Joule heat of the reference resistivity, in the units of rho T. Uses up
/// `edge_heat`.
void complete_joule_heat(const Mesh& mesh, const Conditions& now, const Conductor& conductor,
                         const Vector& b, const Vector& edge_heat, const Field& heat);

/// The volume means of that further heat, and of the applied field's work.
std::array<double, 2> measure_conductor(const Mesh& mesh, const Fluid& fluid,
                                        const Conductor& conductor, const Vector& b);

}  // namespace sotto
