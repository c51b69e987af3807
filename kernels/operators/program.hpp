#pragma once

// The user's formulas on the device: postfix code for a small stack machine.

#include "mesh/field.hpp"
#include "operators/operation.hpp"

namespace sotto {

/// One of the points from which a field is averaged to the place of a formula.
struct Tap {
  std::ptrdiff_t offset;
  double weight;
};

struct Instruction {
  Operation operation;
  double number = 0;
  const double* source = nullptr;  ///< a variable's field, or the positions along an axis
  int first = 0;                   ///< of its taps; or which axis, or which given number
  int count = 0;                   ///< of its taps
};

struct Program {
  static constexpr int most_numbers = 8;
  static constexpr int deepest_stack = 24;

  Span<Instruction> instructions;
  Span<Tap> taps;
  Kokkos::Array<double, most_numbers> numbers{};  ///< may change from run to run
};

/// Sets `result` to the formula, plus `base` if that exists. It may be `result` itself.
void run_program(const Box& box, const Program& program, const Field& base, const Field& result);

/// One operation on the host, with as many arguments as it takes.
double apply_operation(Operation operation, const std::vector<double>& arguments);

}  // namespace sotto
