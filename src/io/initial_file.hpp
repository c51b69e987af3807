#pragma once

#include <memory>

#include "sotto/array.hpp"
#include "sotto/case.hpp"

namespace sotto {

/// Opens the case's initial.file. Its arrays have a snapshot's names and shapes. Opening and
/// reading throw InputError, naming the dataset, for a wrong grid or shape or a value that is not
/// finite.
std::unique_ptr<StateReader> open_initial_file(const Case& problem);

}  // namespace sotto
