#pragma once

#include <string>
#include <vector>

namespace sotto::verify {

class Laboratory;

/// Simulations that answer one question, and the checks on them.
struct Study {
  std::string name;  ///< for --only
  std::string title;
  void (*conduct)(Laboratory&);
};

std::vector<Study> all_studies();

}  // namespace sotto::verify
