#pragma once

#include <gtest/gtest.h>

#include <fstream>
#include <iterator>
#include <string>
#include <vector>

#include "sotto/case.hpp"
#include "sotto/error.hpp"

namespace sotto {

/// Passes if `action` throws an InputError whose message holds `part`.
template <class Action>
testing::AssertionResult refused(const Action& action, const std::string& part) {
  try {
    action();
  } catch (const InputError& error) {
    if (std::string(error.what()).find(part) != std::string::npos) {
      return testing::AssertionSuccess();
    }
    return testing::AssertionFailure() << "wanted: " << part << "\ngot: " << error.what();
  }
  return testing::AssertionFailure() << "accepted; wanted: " << part;
}

inline std::string source_file(const std::string& name) {
  std::ifstream file(std::string(SOTTO_SOURCE_DIR) + "/" + name);
  return {std::istreambuf_iterator<char>(file), {}};
}

}  // namespace sotto
