#pragma once

#include <functional>

#include "mesh/mesh.hpp"
#include "solvers/frontal.hpp"

namespace sotto {

/// One field of each kind.
using KindFields = Kokkos::Array<Field, Lattice::most_kinds>;

Lattice lattice_of(const Mesh& mesh, int kinds);

/// The factorised Jacobian of a set of residuals. It is found by differences of the residuals
/// themselves, so no equation is written twice. Every rank holds all of it.
class Jacobian {
 public:
  Jacobian(const Mesh& mesh, const KindFields& unknowns, const Lattice& lattice,
           const Dissection& dissection, Memory& memory);

  /// Where the caller writes the residuals.
  [[nodiscard]] const KindFields& residuals() const { return residuals_; }
  [[nodiscard]] Span<double> make_vector(Memory& memory) const {
    return memory.reserve<double>("direct: vector", frontal_.vector_size());
  }

  /// Keeps a copy of the unknowns,
  void remember() const;
  [[nodiscard]] const Field& remembered(int kind) const { return remembered_[kind]; }
  /// and puts it back.
  void recall() const;

  /// At the remembered unknowns, which it moves by `nudges` before it has `evaluate` write the
  /// residuals. Central differences are exact for products, so the nudges may be large enough to
  /// keep all digits.
  void measure(const std::vector<double>& nudges,
               const std::function<void(const KindFields&)>& evaluate) const;
  [[nodiscard]] const Span<double>& matrix() const { return frontal_.matrix(); }
  void factorise() const { frontal_.factorise(); }

  /// Sets `vector` to the change of the unknowns that would cancel the residuals.
  void solve(const Span<double>& vector) const;
  /// Adds a multiple of that to the unknowns. Their ghosts are left stale.
  void move(double factor, const Span<double>& vector) const;

 private:
  const Mesh* mesh_;
  KindFields unknowns_, residuals_, other_residuals_, remembered_;
  std::array<Span<int>, 3> steps_;
  Frontal frontal_;
};

}  // namespace sotto
