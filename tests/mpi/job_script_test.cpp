// The Slurm job in the manual, with stand-ins for Slurm's commands.

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>

#include "io/file.hpp"
#include "mpi/launcher.hpp"

namespace sotto::test {
namespace {

class JobScript : public RanksTest {
 protected:
  void install(const std::string& name, const std::string& script) const {
    put(name, script);
    std::filesystem::permissions(root / name, std::filesystem::perms::owner_all);
  }

  [[nodiscard]] int submit() const {
    const std::string command =
        fmt::format("cd '{}' && SLURM_JOB_ID=7 PATH=.:$PATH ./job >> log 2>&1", root.string());
    const int status = std::system(command.c_str());
    return WEXITSTATUS(status);
  }
};

TEST_F(JobScript, RequeuesItselfUntilTheRunEndsOrFails) {
  const std::string manual = read_text_file(SOTTO_SOURCE_DIR "/docs/clusters.md");
  const auto begin = manual.find("#!/bin/sh");
  install("job", manual.substr(begin, manual.find("```", begin) - begin));
  install("scontrol", "#!/bin/sh\necho \"$@\" >> requests\n");
  // Each job has time for one step.
  install("srun",
          fmt::format("#!/bin/sh\nshift 2\nexec '{}' $(echo \"$@\" | sed s/11:45:00/0.001s/)\n",
                      SOTTO_COMMAND));
  EXPECT_EQ(submit(), 2) << "there is no case file yet";

  put("turbulence.toml", "grid.cells = [8]\ntime = { end = 0.03, dt = 0.01 }");
  for (int job = 0; job < 3; ++job) EXPECT_EQ(submit(), 0) << text_of("log");
  EXPECT_EQ(text_of("requests"), "requeue 7\nrequeue 7\n");
  EXPECT_EQ(summary_text("out", "/status"), "finished");
}

}  // namespace
}  // namespace sotto::test
