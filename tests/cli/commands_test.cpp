#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <sstream>

#include "cli/harness.hpp"
#include "io/checkpoint.hpp"
#include "io/hdf5.hpp"
#include "sotto/case.hpp"

namespace sotto::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::Pointwise;

using Commands = CommandTest;

const Words run_tiny{"run", "tiny.toml", "--output", "out"};

TEST_F(Commands, RunWritesEveryResultAndSaysWhere) {
  const Outcome run = expect_exit(0, {"run", "tiny.toml"});
  EXPECT_THAT(run.out, AllOf(HasSubstr("dynamic energy"), HasSubstr("ns per cell and step"),
                             HasSubstr("stretched grid"), HasSubstr("results/tiny")));
  EXPECT_THAT(run.err, AllOf(HasSubstr(" 50%  step 10 "), Not(HasSubstr("\r"))));
  EXPECT_THAT(names_in("results/tiny"),
              ElementsAre(".sotto.lock", "case.toml", "checkpoint.h5", "checkpoint_previous.h5",
                          "fields.xdmf", "fields_00000.h5", "fields_00001.h5", "fields_00002.h5",
                          "fields_00003.h5", "fields_00004.h5", "history.csv", "summary.json"));
  EXPECT_EQ(column("results/tiny", "step").size(), 21);
  EXPECT_EQ(summary_text("results/tiny", "/status"), "finished");
  EXPECT_EQ(summary_text("results/tiny", "/cells"), "[6,5,1]");
  EXPECT_EQ(summary_number("results/tiny", "/time"), 0.2);

  expect_exit(0, {"run", "results/tiny/case.toml", "--output", "again"});
  expect_same_results("again", "results/tiny");
}

TEST_F(Commands, TheManualDefinesEveryColumn) {
  expect_exit(0, run_tiny + Words{"--end", "0", "--set", "forcing.heat_source=1"});
  const std::string manual = text_of(SOTTO_SOURCE_DIR "/docs/outputs.md");
  const std::string history = text_of("out/history.csv");
  std::istringstream header(history.substr(0, history.find('\n')));
  ASSERT_THAT(header.str(), testing::StartsWith("step,time,dt,"));
  for (std::string name; std::getline(header, name, ',');) {
    EXPECT_NE(manual.find('`' + name + '`'), std::string::npos) << name;
  }
}

TEST_F(Commands, KeysExplainsAKeyAndGuessesAtAMisspeltOne) {
  EXPECT_THAT(expect_exit(0, {"keys", "cfl"}).out, HasSubstr("Default: 0.5"));
  EXPECT_THAT(expect_exit(2, {"keys", "mac"}).err, HasSubstr("did you mean 'mach'?"));
}

TEST_F(Commands, AFormulaThatLosesItsValueFailsTheRunAndKeepsItsLastState) {
  const Outcome run = expect_exit(
      3, run_tiny + Words{"--end", "1", "--set", "forcing.body_force=['sqrt(0.052 - t)', 0, 0]"});
  EXPECT_THAT(run.err, HasSubstr("forcing.body_force"));
  EXPECT_EQ(summary_text("out", "/status"), "failed");
  EXPECT_NEAR(column("out", "time").back(), 0.05, 1e-12);
  EXPECT_NEAR(snapshot_times("out").back(), 0.05, 1e-12);
}

TEST_F(Commands, TheDriftsAreTheLargestInTheHistory) {
  expect_exit(0, run_tiny + Words{"--set", "solver.tolerance=1e-5"});
  const auto largest_change = [&](const char* name) {
    const auto values = column("out", name);
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    return std::max(*high - values[0], values[0] - *low);
  };
  const double scale = column("out", "kinetic_energy")[0] + column("out", "magnetic_energy")[0];
  ASSERT_GT(largest_change("dynamic_energy"), 0);
  EXPECT_DOUBLE_EQ(summary_number("out", "/drifts/dynamic_energy"),
                   largest_change("dynamic_energy") / scale);
  EXPECT_EQ(summary_number("out", "/drifts/momentum"),
            std::max({largest_change("momentum_x"), largest_change("momentum_y"),
                      largest_change("momentum_z")}));
}

TEST_F(Commands, AFixedStepIsNotBentToMeetASnapshot) {
  expect_exit(0, run_tiny + Words{"--end", "0.11", "--set", "output.every=0.025"});
  EXPECT_THAT(snapshot_times("out"),
              Pointwise(DoubleNear(1e-14), {0.0, 0.03, 0.05, 0.08, 0.1, 0.11}));
}

TEST_F(Commands, AnAdaptiveStepLandsOnEachSnapshot) {
  expect_exit(0, run_tiny + Words{"--cfl", "0.4", "--end", "0.9", "--set", "output.every=0.3"});
  EXPECT_THAT(snapshot_times("out"), ElementsAre(0, 0.3, 0.6, 0.9));
  const auto steps = column("out", "dt");
  EXPECT_GT(steps.back(), 1e-10);
}

TEST_F(Commands, FlagsChangeTheCase) {
  const Outcome run = expect_exit(
      0, Words{"run", "--set", "physics.reynolds=7", "--set", "output.vorticity=false", "tiny.toml",
               "--mach", "0", "--cells", "4,3,2", "--end", "0.01", "--threads", "2", "--quiet"} +
             calm);
  EXPECT_EQ(run.out, "");
  EXPECT_THAT(run.err, Not(HasSubstr("%")));
  const Case used = parse_case(text_of("results/tiny/case.toml"));
  EXPECT_EQ(used.physics.reynolds, 7);
  EXPECT_EQ(used.physics.mach, 0);
  EXPECT_EQ(summary_text("results/tiny", "/threads"), "2");
  const Hdf5File last(root / "results/tiny/fields_00001.h5", Hdf5File::Mode::read);
  EXPECT_THAT(last.extents("velocity"), ElementsAre(2, 3, 4, 3));
  EXPECT_FALSE(last.has("vorticity"));
}

TEST_F(Commands, BadInputIsRefusedBeforeAnyFolderIsMade) {
  const std::vector<std::pair<Words, std::string>> mistakes{
      {{"--mach", "-1"}, "physics.mach"},
      {{"--set", "physics.reynold=1"}, "reynolds"},
      {{"--dt", "0.1", "--cfl", "1"}, "--dt and --cfl"},
      {{"--end", "1", "--end", "2"}, "--end"},
      {{"--threads", "0"}, "--threads"},
      {{"--wall-time", "11:30"}, "--wall-time"},
      {{"--frobnicate"}, "--frobnicate"},
      {{"--cells", "50000,50000,50000"}, "PB of memory"},
      {{"--set", "initial.density=x - 0.5"}, "density"},
      {{"--set", "initial.file=absent.h5"}, "initial.file"}};
  for (const auto& [flags, cause] : mistakes) {
    EXPECT_THAT(expect_exit(2, run_tiny + flags).err, HasSubstr(cause));
    ASSERT_FALSE(fs::exists(root / "out")) << cause;
  }
  EXPECT_THAT(expect_exit(2, {}).err, HasSubstr("resume"));
  expect_exit(2, {"resume", "out"});
  EXPECT_FALSE(fs::exists(root / "out"));
}

TEST_F(Commands, ResultsAreReplacedOnlyWithLeaveAndOtherFilesNever) {
  expect_exit(0, run_tiny);
  put("out/notes.txt", "mine");
  const std::string history = text_of("out/history.csv");
  EXPECT_THAT(expect_exit(2, run_tiny).err, HasSubstr("--overwrite"));
  expect_exit(2, run_tiny + Words{"--overwrite", "--set", "initial.density=x - 0.5"});
  EXPECT_THAT(
      expect_exit(2, run_tiny + Words{"--overwrite", "--set", "initial.file=out/fields_00002.h5"})
          .err,
      HasSubstr("would remove"));
  EXPECT_EQ(text_of("out/history.csv"), history);

  expect_exit(0, run_tiny + Words{"--overwrite", "--end", "0.02"});
  EXPECT_THAT(snapshot_times("out"), ElementsAre(0, 0.02));
  EXPECT_EQ(text_of("out/notes.txt"), "mine");
}

TEST_F(Commands, AUsersOwnCaseFileIsNeverReplaced) {
  put("out/case.toml", text_of("tiny.toml"));
  expect_exit(2, {"run", "out/case.toml", "--output", "out", "--overwrite"});
  expect_exit(2, {"resume", "out"});
  EXPECT_THAT(names_in("out"), ElementsAre("case.toml"));
  expect_exit(0, {"run", "tiny.toml", "--end", "0"});
  fs::copy(root / "results/tiny/checkpoint.h5", root / "out");
  expect_exit(2, {"resume", "out"});
  EXPECT_EQ(text_of("out/case.toml"), text_of("tiny.toml"));
}

TEST_F(Commands, AFailedStepExitsWithThreeAndKeepsTheLastGoodState) {
  // This cooling would take the temperature below zero before the first snapshot is due.
  const Outcome run = expect_exit(3, run_tiny + Words{"--quiet", "--set", "forcing.heat_source=-22",
                                                      "--set", "solver.max_retries=1"});
  EXPECT_THAT(run.err, AllOf(HasSubstr("retrying"), HasSubstr("last good state")));
  EXPECT_EQ(summary_text("out", "/status"), "failed");
  EXPECT_THAT(run.err, HasSubstr(summary_text("out", "/reason")));
  const double last_good = column("out", "time").back();
  EXPECT_THAT(snapshot_times("out"), ElementsAre(0, last_good));
  EXPECT_EQ(CheckpointReader(root / "out/checkpoint.h5").time(), last_good);
}

TEST_F(Commands, TitlesAndPathsStayText) {
  const std::string title = "\"Вихрь\" <渦> & \\n 'b' {}";
  const std::string folder = "a \"b\" & <c>/é's {}";
  const Outcome run = expect_exit(4, {"run", "tiny.toml", "--output", folder, "--set",
                                      "title=" + title, "--wall-time", "1e-6s"});
  EXPECT_THAT(run.err, HasSubstr("sotto resume 'a \"b\" & <c>/é'\\''s {}'"));
  expect_exit(0, {"resume", folder});
  EXPECT_EQ(summary_text(folder, "/title"), title);
  EXPECT_EQ(parse_case(text_of(folder + "/case.toml")).title, title);
  EXPECT_EQ(
      Hdf5File(root / folder / "fields_00004.h5", Hdf5File::Mode::read).text_attribute("title"),
      title);
}

TEST_F(Commands, ATerminalGetsABarWithTheTimeLeft) {
  const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
  ASSERT_TRUE(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
  Conditions conditions;
  conditions.terminal = ptsname(terminal);
  // A quick run draws only its first step, which must fill some of the bar.
  expect_exit(0, run_tiny + Words{"--end", "0.02"}, conditions);
  std::string shown;
  for (char letter = 0; read(terminal, &letter, 1) == 1;) shown += letter;
  close(terminal);
  EXPECT_THAT(shown, AllOf(HasSubstr("\r[#"), HasSubstr(" left"), testing::EndsWith("\r\033[K")));
}

TEST_F(Commands, ThreadsSpinBrieflyUnlessTheUserChose) {
  for (const bool defaults : {true, false}) {
    const std::string folder = defaults ? "defaults" : "chosen";
    Conditions conditions;
    conditions.openmp_defaults = defaults;
    const Process run(root, {"run", "tiny.toml", "--output", folder, "--end", "1e6"}, conditions);
    wait_for_step(run, folder, 0);
    const std::string environment = text_of("/proc/" + std::to_string(run.id()) + "/environ");
    ASSERT_THAT(environment, HasSubstr("OMP_NUM_THREADS"));
    EXPECT_EQ(environment.find("GOMP_SPINCOUNT=2000") != std::string::npos, defaults);
  }
}

TEST_F(Commands, CheckPrintsTheResolvedCaseAndRunsNothing) {
  const Outcome check = expect_exit(0, {"check", "tiny.toml", "--cfl", "0.25"});
  EXPECT_EQ(
      to_toml(parse_case(check.out)),
      to_toml(parse_case(text_of("tiny.toml"), {"time.cfl=0.25", "physics.face_means=paper"})));
  EXPECT_THAT(check.out, AllOf(HasSubstr("# Memory: "), HasSubstr("# Courant numbers: ")));
  EXPECT_FALSE(fs::exists(root / "results"));
  EXPECT_THAT(expect_exit(2, {"check", "tiny.toml", "--cells", "50000,50000,50000"}).err,
              HasSubstr("PB of memory"));
}

TEST_F(Commands, CasesListsAndPrintsTheShippedCases) {
  EXPECT_THAT(expect_exit(0, {"cases"}).out, testing::ContainsRegex("orszag-tang +Orszag-Tang"));
  EXPECT_EQ(expect_exit(0, {"cases", "orszag-tang"}).out,
            text_of(SOTTO_SOURCE_DIR "/cases/orszag-tang.toml"));
  EXPECT_THAT(expect_exit(2, {"cases", "orzag-tang"}).err, HasSubstr("orszag-tang"));
  expect_exit(0, {"run", "orszag-tang", "--cells", "8,8", "--end", "0.002"});
  EXPECT_EQ(summary_text("results/orszag-tang", "/steps"), "2");
}

TEST_F(Commands, InfoAndHelpGoToStandardOutput) {
  EXPECT_THAT(expect_exit(0, {"info"}).out, AllOf(HasSubstr("Kokkos"), HasSubstr(hdf5_version())));
  EXPECT_THAT(expect_exit(0, {"run", "--help"}).out, HasSubstr("--wall-time"));
}

}  // namespace
}  // namespace sotto::test
