#pragma once

// What an initial file holds: which dataset is which field, and on what grid.

#include <map>

#include "io/foreign_file.hpp"
#include "io/regrid.hpp"
#include "sotto/case.hpp"

namespace sotto {

struct Contents {
  std::map<std::string, std::string> datasets;  ///< by the field that each holds
  std::vector<std::string> unused;
};

/// What a snapshot derives from its state does not count as unused.
Contents list_contents(const ForeignFile& file, const Case& problem, bool is_snapshot);

/// The file's grid beside the case's. Without coordinates, it is taken to be the case's.
std::array<LinePair, 3> pair_grids(const ForeignFile& file, const Case& problem);

}  // namespace sotto
