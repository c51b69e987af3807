// A copy of the command, with shell scripts in the place of its GPU programs.

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <utility>

#include "cli/harness.hpp"

namespace sotto::test {
namespace {

class Backends : public CommandTest {
 protected:
  void SetUp() override {
    CommandTest::SetUp();
    // A folder in memory may refuse to run programs.
    const auto on_disk =
        std::filesystem::temp_directory_path() / root.filename().concat("-programs");
    std::filesystem::copy(root, on_disk);
    std::filesystem::remove_all(std::exchange(root, on_disk));
    std::filesystem::create_directories(root / "bin");
    std::filesystem::create_directories(root / "lib/sotto");
    std::filesystem::copy(SOTTO_COMMAND, root / "bin/sotto");
  }

  void stand_in(const std::string& backend, const std::string& script) const {
    const auto program = root / ("lib/sotto/sotto-" + backend);
    std::ofstream(program) << "#!/bin/sh\n" << script << '\n';
    std::filesystem::permissions(program, std::filesystem::perms::owner_all);
  }

  /// One that works, notes that it ran, and adds `words` to each run.
  void working_stand_in(const std::string& backend, const std::string& words = "") const {
    stand_in(backend, fmt::format("[ $1 = --probe-device ] && echo 'Mock GPU' && exit\n"
                                  "touch ran-{}\nexec bin/sotto \"$@\" {}",
                                  backend, words));
  }

  [[nodiscard]] Outcome copy(const std::string& words) const {
    const int status = std::system(
        fmt::format("cd '{}' && bin/sotto {} >out.txt 2>err.txt", root.string(), words).c_str());
    return {WEXITSTATUS(status), text_of("out.txt"), text_of("err.txt")};
  }
};

TEST_F(Backends, OneThatCannotRunIsRefusedInOneLineAndPassedOver) {
  for (const auto& [script, reason] :
       {std::pair{"", "not built"},
        {"echo 'libcuda.so.1: cannot open' >&2; exit 127", "driver or libraries"},
        {"echo 'terminate called' >&2; kill -ABRT $$", "no GPU and driver"}}) {
    if (*script != '\0') stand_in("cuda", script);
    const Outcome refused = copy("run tiny.toml --backend cuda --output refused");
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, testing::MatchesRegex(
                                 fmt::format("sotto: error: the cuda[^\n]*{}[^\n]*\n", reason)));
    EXPECT_FALSE(std::filesystem::exists(root / "refused"));
    EXPECT_THAT(copy("info").out, testing::ContainsRegex(fmt::format("cuda +[^\n]*{}", reason)));

    const Outcome automatic = copy("run tiny.toml --overwrite");
    EXPECT_EQ(automatic.status, 0);
    EXPECT_THAT(automatic.err, testing::HasSubstr("on openmp"));
  }
}

TEST_F(Backends, AutoTakesTheOneThatWorksUnlessToldOtherwise) {
  stand_in("cuda", "exit 127");
  working_stand_in("hip");
  EXPECT_THAT(copy("info").out, testing::ContainsRegex("hip +Mock GPU"));
  EXPECT_EQ(copy("run tiny.toml --backend OpenMP --output cpu").status, 0);
  EXPECT_FALSE(std::filesystem::exists(root / "ran-hip"));
  EXPECT_EQ(copy("run tiny.toml --output gpu").status, 0);
  EXPECT_TRUE(std::filesystem::exists(root / "ran-hip"));
  EXPECT_EQ(copy("run tiny.toml --backend sycl").status, 2);
}

TEST_F(Backends, CrosscheckTellsARightDeviceFromAWrongOne) {
  working_stand_in("cuda");
  const Outcome right = copy("crosscheck cuda");
  EXPECT_EQ(right.status, 0) << right.out << right.err;

  working_stand_in("cuda", "--set physics.gamma=1.4001");
  const Outcome wrong = copy("crosscheck cuda");
  EXPECT_EQ(wrong.status, 1);
  EXPECT_THAT(wrong.out, testing::HasSubstr("DIFFERS"));
}

}  // namespace
}  // namespace sotto::test
