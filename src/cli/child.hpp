#pragma once

#include <string>

namespace sotto::cli {

/// A shell command that has run to its end, leaving no core file.
class Child {
 public:
  explicit Child(const std::string& command);

  [[nodiscard]] bool succeeded() const { return status_ == 0; }
  [[nodiscard]] bool failed_to_load() const;
  /// Of standard output and standard error together.
  [[nodiscard]] std::string last_line() const;
  /// Why it failed, in its own words if it left any.
  [[nodiscard]] std::string cause() const;

 private:
  int status_ = 0;
  std::string said_;
};

}  // namespace sotto::cli
