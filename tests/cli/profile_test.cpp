#include <gmock/gmock.h>

#include <algorithm>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <vector>

#include "cli/harness.hpp"

namespace sotto::test {
namespace {

using Profiling = CommandTest;

nlohmann::json entry_named(const nlohmann::json& entries, const std::string& name) {
  for (const auto& entry : entries) {
    if (entry.at("name") == name) return entry;
  }
  ADD_FAILURE() << "the profile lacks " << name;
  return {{"calls", -1}, {"share", -1}, {"bytes_per_second", -1}};
}

TEST_F(Profiling, CountsAgreeWithTheRun) {
  const Outcome outcome = expect_exit(0, {"run", "tiny.toml", "--output", "out", "--profile"});
  EXPECT_THAT(outcome.out, testing::ContainsRegex("momentum +[0-9]+ +[0-9.]+ +[0-9.]+%"));

  const auto profile = nlohmann::json::parse(text_of("out/profile.json"));
  const double iterations = summary_number("out", "/iterations");
  EXPECT_EQ(profile.at("newton_iterations"), iterations);
  EXPECT_EQ(profile.at("krylov_iterations"), summary_number("out", "/krylov_iterations"));
  EXPECT_EQ(entry_named(profile.at("regions"), "step").at("calls"),
            summary_number("out", "/steps"));
  EXPECT_EQ(entry_named(profile.at("regions"), "step/momentum").at("calls"), iterations);
  EXPECT_EQ(entry_named(profile.at("kernels"), "energy").at("calls"), iterations);
  double share = 0;
  for (const auto& kernel : profile.at("kernels")) share += kernel.at("share").get<double>();
  EXPECT_THAT(share, testing::AllOf(testing::Gt(0), testing::Le(1)));
}

TEST_F(Profiling, AnExternalToolHearsRegionsAndLabelsWithOrWithoutIt) {
  for (const char* variable : {"KOKKOS_TOOLS_LIBS", "KOKKOS_PROFILE_LIBRARY"}) {
    setenv(variable, SOTTO_TOOL, 1);
    for (const Words& more : {Words{}, Words{"--profile"}}) {
      const Outcome outcome = expect_exit(0, Words{"run", "tiny.toml", "--overwrite"} + more);
      for (const char* line :
           {"region: step", "region: helmholtz", "kernel: transport", "reduction: faraday"}) {
        EXPECT_THAT(outcome.out, testing::HasSubstr(std::string("tool heard ") + line)) << variable;
      }
    }
    unsetenv(variable);
  }
}

TEST_F(Profiling, BenchSetsEachKernelBesideTheTriad) {
  const Outcome outcome =
      expect_exit(0, {"bench", "--cells", "8,8,8", "--steps", "4", "--json", "bench.json"});
  EXPECT_THAT(outcome.out, testing::HasSubstr("cell-steps a second"));
  const auto bench = nlohmann::json::parse(text_of("bench.json"));
  EXPECT_EQ(bench.at("cells"), 512);
  EXPECT_NEAR(
      bench.at("cell_steps_per_second").get<double>() * bench.at("ns_per_cell_step").get<double>(),
      1e9, 1);
  EXPECT_GT(bench.at("triad_bytes_per_second"), 0);
  EXPECT_GT(entry_named(bench.at("kernels"), "correct").at("bytes_per_second"), 0);
}

TEST_F(Profiling, BenchLeavesOutTheMemoryOfWhatStartedIt) {
  const std::vector<char> ballast(400'000'000, 1);
  expect_exit(0, {"bench", "--cells", "8,8,8", "--steps", "1", "--json", "bench.json"});
  const auto bench = nlohmann::json::parse(text_of("bench.json"));
  const double peak = 512 * bench.at("peak_host_bytes_per_cell").get<double>();
  EXPECT_GT(peak, 1e6);
  EXPECT_LT(peak, std::count(ballast.begin(), ballast.end(), 1));
}

}  // namespace
}  // namespace sotto::test
