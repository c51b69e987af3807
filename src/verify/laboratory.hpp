#pragma once

#include <string>
#include <vector>

#include "verify/archive.hpp"
#include "verify/check.hpp"
#include "verify/run.hpp"
#include "verify/settings.hpp"

namespace sotto::verify {

/// What a study works with: it starts runs here, and hands in its checks.
class Laboratory {
 public:
  /// The `imposed` settings go into every run, after the study's own.
  Laboratory(bool full, Settings imposed, Archive archive, Notify progress);

  /// True for the published parameters, false for the short form.
  [[nodiscard]] bool full() const { return full_; }
  template <class Value>
  [[nodiscard]] std::vector<Value> short_or_full(std::initializer_list<Value> in_short,
                                                 std::initializer_list<Value> in_full) const {
    return full_ ? in_full : in_short;
  }

  /// A shipped case in its initial state. The name is that of its folder in the archive.
  [[nodiscard]] Run start(const std::string& name, const std::string& shipped_case,
                          const Settings& settings = {}) const;
  /// Takes a run to its end, and saves its history.
  void finish(Run& run) const;
  /// Both of those.
  [[nodiscard]] Run run(const std::string& name, const std::string& shipped_case,
                        const Settings& settings = {}) const;

  void check(std::string quantity, double measured, Expectation expected, std::string source);
  [[nodiscard]] const std::vector<Check>& checks() const { return checks_; }

  [[nodiscard]] const Archive& archive() const { return archive_; }

 private:
  bool full_;
  Settings imposed_;
  Archive archive_;
  Notify progress_;
  std::vector<Check> checks_;
};

}  // namespace sotto::verify
