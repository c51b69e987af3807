#pragma once

namespace sotto {

/// What formulas are made of, in the order of how many arguments each takes.
enum class Operation {
  number,
  variable,
  // Only in a compiled formula.
  given_number,
  position,
  // Of one.
  negate,
  square,
  cube,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  sinh,
  cosh,
  tanh,
  asinh,
  acosh,
  atanh,
  exp,
  log,
  log2,
  log10,
  sqrt,
  abs,
  erf,
  erfc,
  floor,
  ceil,
  sign,
  // Of two.
  add,
  subtract,
  multiply,
  divide,
  power,
  atan2,
  least,
  greatest,
  less,
  at_most,
  equal,
  unequal,
  both,
  either,
  /// The second if the third is true, and else the first.
  choose
};

}  // namespace sotto
