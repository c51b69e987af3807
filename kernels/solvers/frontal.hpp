#pragma once

#include "mesh/field.hpp"
#include "solvers/dissection.hpp"

namespace sotto {

/// What the kernels of a Frontal work on. The lists are those of its Dissection.
struct FrontalData {
  Lattice lattice;
  Span<int> numbers, slots, rims, sources[2];
  Span<Front> fronts;
  Span<double> matrix, factors, remainders[2];
  Span<double> rows;  ///< of the vector being solved for, front by front
};

/// A multifrontal LU factorisation of a matrix on a Lattice, on the device. Kokkos-Kernels has no
/// sparse direct solver; it inverts the tiles on the diagonal.
class Frontal {
 public:
  Frontal(const Lattice& lattice, const Dissection& dissection, Memory& memory);

  [[nodiscard]] const Lattice& lattice() const { return all_.lattice; }
  /// Laid out as Lattice::entry says. Entries for points beyond a wall must be zero.
  [[nodiscard]] const Span<double>& matrix() const { return all_.matrix; }
  /// Each unknown's place in a vector, by `point * kinds + kind`; -1 if there is no such unknown.
  [[nodiscard]] const Span<int>& numbers() const { return all_.numbers; }
  [[nodiscard]] std::size_t vector_size() const { return all_.slots.size(); }

  void factorise() const;
  /// Replaces a right-hand side by the solution.
  void solve(const Span<double>& vector) const;

 private:
  FrontalData all_;
  std::vector<int> levels_;
};

}  // namespace sotto
