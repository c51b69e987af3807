#pragma once

#include "mesh/field.hpp"

/// KokkosBlas on whole fields, ghosts included, so a sum of fields with filled ghosts has them too.
/// One factor of every dot product is a residual, whose ghosts are zero.
namespace sotto::blas {

/// y = a x
void scale(double a, const FloatField& x, const FloatField& y);
/// y = a x + b y
void combine(double a, const FloatField& x, double b, const FloatField& y);
/// Over all ranks of the box.
double dot(const Box& box, const FloatField& x, const FloatField& y);

}  // namespace sotto::blas
