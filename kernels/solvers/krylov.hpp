#pragma once

#include "solvers/multigrid.hpp"

namespace sotto {

enum class Krylov { conjugate_gradients, bicgstab };

/// Work space on the mesh's layout, which all Helmholtz solvers of a simulation share.
struct KrylovSpace {
  KrylovSpace(const Mesh& mesh, Krylov method, Memory& memory);
  void clear_fields() const;

  FloatField source, solution, residual, direction, image;
  FloatField multigrid[2];
  FloatField shadow, second_image;  ///< for BiCGSTAB alone

  const void* last_user = nullptr;
  std::int64_t iterations = 0;  ///< of all solves so far
  double first_norm = 0;        ///< of the last solve's residual
};

inline constexpr int most_krylov_iterations = 40;

/// Rounding leaves a mean in the residual of a singular equation, which no solution can remove.
void remove_mean(const Multigrid& multigrid, const FloatField& residual);

/// Flexible conjugate gradients, since the cycle is not quite symmetric. Starts from zero and from
/// `space.residual`, and reduces that by `reduction`. Returns the solution's volume integral.
double conjugate_gradients(Multigrid& multigrid, KrylovSpace& space, double reduction);

}  // namespace sotto
