#pragma once

#include <stdexcept>

namespace sotto {

/// Base of all that sotto throws. The message is meant for the user. Exit status 1.
struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A case, flag or input file is wrong. Exit status 2.
struct InputError : Error {
  using Error::Error;
};

/// A step could not be completed. The simulation still holds its last good state. Exit status 3.
struct SolverError : Error {
  using Error::Error;
};

}  // namespace sotto
