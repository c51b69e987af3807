#pragma once

#include <gmock/gmock.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <set>
#include <string>

namespace sotto::test {

/// A fixture with an empty folder of its own.
class Scratch : public testing::Test {
 protected:
  void SetUp() override {
    // In memory if possible: on a disk, the tests spend most of their time waiting for fsync.
    const bool in_memory = access("/dev/shm", W_OK) == 0;
    std::string pattern =
        (in_memory ? "/dev/shm" : std::filesystem::temp_directory_path()) / "sotto-test-XXXXXX";
    ASSERT_NE(mkdtemp(pattern.data()), nullptr);
    root = pattern;
  }
  void TearDown() override { std::filesystem::remove_all(root); }

  void put(const std::filesystem::path& name, const std::string& contents) const {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name, std::ios::binary) << contents;
  }

  [[nodiscard]] std::set<std::string> names_in(const std::filesystem::path& folder) const {
    std::set<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(root / folder)) {
      names.insert(entry.path().filename());
    }
    return names;
  }

  std::filesystem::path root;
};

/// Matches a function that throws this exception, with these words in its message.
template <class Exception>
auto refuses(const std::string& words) {
  return testing::ThrowsMessage<Exception>(testing::HasSubstr(words));
}

}  // namespace sotto::test
