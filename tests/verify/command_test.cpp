#include <nlohmann/json.hpp>

#include "cli/harness.hpp"
#include "verify/study.hpp"

namespace sotto::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

class Verify : public CommandTest {
 protected:
  /// The cheapest study.
  const Words budgets{"verify", "--threads", "1", "--only", "budgets"};
};

TEST_F(Verify, PrintsTheChosenStudyAndSavesItsEvidence) {
  put("evidence/notes.txt", "mine");
  put("evidence/budgets/random-box/history.csv", "from,an,earlier,version\n");
  const Outcome outcome = expect_exit(0, budgets + Words{"--output", "evidence"});
  EXPECT_THAT(outcome.out, ContainsRegex("quantity +measured +expected +source +verdict"));
  EXPECT_THAT(outcome.out, Not(HasSubstr("done in")));
  EXPECT_THAT(outcome.err, HasSubstr("[1/1] budgets: done in"));

  const auto studies = nlohmann::json::parse(text_of("evidence/table.json")).at("studies");
  ASSERT_EQ(studies.size(), 1);
  ASSERT_FALSE(studies[0].at("checks").empty());
  for (const auto& check : studies[0].at("checks")) {
    EXPECT_THAT(outcome.out, HasSubstr(check.at("quantity").get<std::string>()));
    EXPECT_TRUE(check.at("passed").get<bool>());
  }
  EXPECT_EQ(text_of("evidence/notes.txt"), "mine");

  // A saved case repeats its run.
  expect_exit(
      0, {"run", "evidence/budgets/random-box/case.toml", "--threads", "1", "--output", "again"});
  EXPECT_EQ(column("again", "kinetic_energy"),
            column("evidence/budgets/random-box", "kinetic_energy"));
}

TEST_F(Verify, ALooseToleranceIsAMiss) {
  const Outcome outcome = expect_exit(1, budgets + Words{"--set", "solver.tolerance=1e-4"});
  EXPECT_THAT(outcome.out, ContainsRegex("imbalance of kinetic energy[^\n]*MISS"));
}

TEST_F(Verify, AFailedRunIsAMissAndTheNextStudyStillRuns) {
  const Outcome outcome =
      expect_exit(1, budgets + Words{"--only", "controls", "--set", "solver.max_iterations=1"});
  EXPECT_THAT(outcome.out, HasSubstr("Missed in budgets: runs that the solver could not finish"));
  EXPECT_THAT(outcome.out, HasSubstr("Missed in controls"));
}

TEST_F(Verify, AnUnknownStudyGetsTheList) {
  const Outcome outcome = expect_exit(2, {"verify", "--only", "budget", "--output", "evidence"});
  for (const auto& study : verify::all_studies()) EXPECT_THAT(outcome.err, HasSubstr(study.name));
  EXPECT_FALSE(std::filesystem::exists(root / "evidence"));
}

TEST_F(Verify, RefusesToChangeTheProblems) {
  EXPECT_THAT(expect_exit(2, budgets + Words{"--set", "physics.mach=0"}).err,
              HasSubstr("[solver]"));
  const Words misspelt{"--set", "solver.tolerence=1e-4", "--output", "evidence"};
  EXPECT_THAT(expect_exit(2, budgets + misspelt).err, HasSubstr("tolerence"));
  EXPECT_FALSE(std::filesystem::exists(root / "evidence"));
}

TEST_F(Verify, StopsAtOnceIfItCannotSave) {
  const Outcome outcome = expect_exit(1, budgets + Words{"--output", "tiny.toml/evidence"});
  EXPECT_THAT(outcome.err, HasSubstr("cannot create tiny.toml/evidence"));
  EXPECT_EQ(outcome.out, "");
}

}  // namespace
}  // namespace sotto::test
