#pragma once

#include <sys/resource.h>
#include <sys/types.h>

#include <filesystem>
#include <string>
#include <vector>

#include "io/scratch.hpp"

namespace sotto::test {

using Words = std::vector<std::string>;
Words operator+(Words first, const Words& second);

struct Outcome {
  int status = 0;  ///< minus the signal's number, if one ended the process
  std::string out;
  std::string err;
};

struct Conditions {
  rlim_t largest_file = RLIM_INFINITY;
  std::string terminal;  ///< a device to take standard error
  bool openmp_defaults = false;
  Words launcher;  ///< goes before the command
};

/// The built command, running in a folder.
class Process {
 public:
  Process(const std::filesystem::path& folder, const Words& words,
          const Conditions& conditions = {});
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  [[nodiscard]] pid_t id() const { return id_; }
  [[nodiscard]] bool running() const;
  void signal(int number) const;
  Outcome wait();

 private:
  pid_t id_;
  std::filesystem::path logs_;
};

/// Takes the noise out of tiny.toml, and with it the warning that its grid does not resolve that.
inline const Words calm{"--set", "initial.random.velocity=0", "--set",
                        "initial.random.magnetic_field=0"};

/// A fixture that runs the command in its folder, where tiny.toml is a small case with every term.
class CommandTest : public Scratch {
 protected:
  void SetUp() override;

  [[nodiscard]] Outcome sotto(const Words& words, const Conditions& conditions = {}) const;
  /// Runs the command, and fails the test unless it ends with this status.
  Outcome expect_exit(int status, const Words& words, const Conditions& conditions = {}) const;

  /// Returns once the folder's history has a row for this step, or the process has ended.
  void wait_for_step(const Process& process, const std::string& folder, int step) const;

  [[nodiscard]] std::string text_of(const std::string& file) const;
  [[nodiscard]] std::vector<double> column(const std::string& folder,
                                           const std::string& name) const;
  [[nodiscard]] std::vector<double> snapshot_times(const std::string& folder) const;
  /// A value in summary.json, by a path such as "/drifts/mass".
  [[nodiscard]] std::string summary_text(const std::string& folder, const std::string& key) const;
  [[nodiscard]] double summary_number(const std::string& folder, const std::string& key) const;

  /// The same files, and bit for bit the same history, fields and drifts.
  void expect_same_results(const std::string& folder, const std::string& expected) const;
};

}  // namespace sotto::test
