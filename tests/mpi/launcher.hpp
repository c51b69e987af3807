#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "cli/harness.hpp"
#include "io/hdf5.hpp"

namespace sotto::test {

/// Starts the command on several ranks of this machine. Each first runs `prelude` in a shell, where
/// `$rank` is its number. A hang ends in the launcher's own status, after a minute.
inline Conditions on_ranks(int count, const std::string& prelude = ":") {
  Conditions conditions;
  Words& words = conditions.launcher;
  words = {SOTTO_LAUNCHER, "--oversubscribe", "--allow-run-as-root", "--quiet"};
  words = words + Words{"--bind-to", "none", "--timeout", "60", "-n", std::to_string(count)};
  for (const auto& [key, value] : {std::pair{"plm", "isolated"},
                                   {"oob_tcp_if_include", "lo"},
                                   {"pml", "ob1"},
                                   {"btl", "self,vader"},
                                   {"btl_vader_single_copy_mechanism", "none"},
                                   {"mpi_yield_when_idle", "1"},
                                   {"odls_base_sigkill_timeout", "0"}}) {
    words = words + Words{"--mca", key, value};
  }
  words = words +
          Words{"/bin/sh", "-c", "rank=$OMPI_COMM_WORLD_RANK; " + prelude + R"(; exec "$0" "$@")"};
  return conditions;
}

inline int occurrences(const std::string& text, const std::string& words) {
  int count = 0;
  for (auto at = text.find(words); at != std::string::npos; at = text.find(words, at + 1)) ++count;
  return count;
}

class RanksTest : public CommandTest {
 protected:
  /// The same datasets, each equal to 1e-11 of its largest value, or of 1.
  void expect_close(const std::string& path, const std::string& expected_path) const {
    const Hdf5File file(root / path, Hdf5File::Mode::read);
    const Hdf5File expected(root / expected_path, Hdf5File::Mode::read);
    EXPECT_EQ(file.integer_attribute("step"), expected.integer_attribute("step"));
    EXPECT_EQ(file.text_attribute("title"), expected.text_attribute("title"));
    ASSERT_EQ(file.datasets(), expected.datasets());
    for (const auto& name : expected.datasets()) {
      ASSERT_EQ(file.extents(name), expected.extents(name)) << name;
      EXPECT_EQ(file.axis_names(name), expected.axis_names(name)) << name;
      const auto ours = file.read(name);
      const auto theirs = expected.read(name);
      double size = 1;
      double difference = 0;
      for (std::size_t i = 0; i < ours.size(); ++i) {
        ASSERT_TRUE(std::isfinite(ours[i])) << name;
        size = std::max(size, std::abs(theirs[i]));
        difference = std::max(difference, std::abs(ours[i] - theirs[i]));
      }
      EXPECT_LE(difference, 1e-11 * size) << name << " in " << path;
    }
  }

  static void expect_one_error(const Outcome& outcome, int status, const std::string& words) {
    EXPECT_EQ(outcome.status, status) << outcome.err;
    EXPECT_EQ(occurrences(outcome.err, "sotto: error:"), 1) << outcome.err;
    EXPECT_THAT(outcome.err, testing::HasSubstr(words));
  }
};

}  // namespace sotto::test
