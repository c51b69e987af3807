#pragma once

#include <string>

#include "driver/newton.hpp"
#include "setup/model.hpp"

namespace sotto {

/// Why an attempt at a step was given up, in the user's terms.
struct Failure {
  std::string what;  ///< with the field and the cell
  std::string advice;
};

/// For an iteration that did not converge. Relaxes once more, to see where it moves most.
Failure explain_iteration(Model& model, System& system, const Outcome& outcome, double mach);

/// For a new level whose density or temperature is not positive.
Failure explain_sign(Model& model, double mach);

}  // namespace sotto
