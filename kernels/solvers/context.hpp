#pragma once

#include <deque>

#include "mesh/mesh.hpp"

namespace sotto {

enum class Krylov { conjugate_gradients, bicgstab };

/// Which Algebra the scalar equations use. The components of vectors, of which a case may solve
/// for a dozen, always take the fused one, which stores no matrix.
enum class Kernels { kokkos_kernels, fused };

/// Where a level's matrix has entries. Rows and columns are a field's offsets, and the rows of
/// ghosts are empty.
struct Graph {
  Span<unsigned> row_starts;
  Span<int> columns;
  bool built = false;
};

/// Work space on the mesh's layout, which all Helmholtz solvers of a simulation share.
struct KrylovSpace {
  KrylovSpace(const Mesh& mesh, Krylov method, Memory& memory);
  void clear_fields() const;

  FloatField source, solution, residual, direction, image;
  FloatField multigrid[2];
  FloatField shadow, second_image;  ///< for BiCGSTAB alone

  /// Reserved by the first solver that uses Kokkos-Kernels.
  Field wide_direction, wide_neighbours;
  /// From the finest level down. Equations in cells have the same levels, and only one lies at
  /// corners.
  std::deque<Graph> cell_graphs, corner_graphs;

  const void* last_user = nullptr;
  std::int64_t iterations = 0;  ///< of all solves so far
  /// The solves that ran out of iterations. Their solutions may be small merely for that reason.
  std::int64_t unfinished = 0;
};

/// What the linear solvers of a simulation have in common.
struct SolverContext {
  const Mesh& mesh;
  Krylov method;
  KrylovSpace& space;
  Memory& memory;
  Kernels kernels = Kernels::kokkos_kernels;
  bool modes = true;  ///< they may take the place of multigrid
};

}  // namespace sotto
