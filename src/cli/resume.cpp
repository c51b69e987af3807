#include "cli/options.hpp"

namespace sotto::cli {
namespace {

ExitStatus resume(const Arguments& arguments) {
  const RunOptions options = run_options_from(arguments, arguments.value("DIR"));
  return conclude(resume_run(options, overrides_from(arguments)), options);
}

}  // namespace

Command resume_command() {
  using Kind = Parameter::Kind;
  const Parameters own{{"DIR", Kind::required, "", "The run's output folder"},
                       {"--end", Kind::optional, "T", "A new time to stop at"}};
  return {"resume", "Go on from a run's checkpoint", own + run_parameters(), resume};
}

}  // namespace sotto::cli
