#include "verify/laboratory.hpp"

#include <utility>

#include "case/shipped.hpp"

namespace sotto::verify {

Laboratory::Laboratory(bool full, Settings imposed, Archive archive, Notify progress)
    : full_(full),
      imposed_(std::move(imposed)),
      archive_(std::move(archive)),
      progress_(std::move(progress)) {}

Run Laboratory::start(const std::string& name, const std::string& shipped_case,
                      const Settings& settings) const {
  progress_(name);
  // Not load_case, which would prefer a file of that name in the working folder.
  const std::string text(sotto::shipped_case(shipped_case).text);
  Case problem = parse_case(text, (settings + imposed_).overrides);
  // A retry halves the step, and a study that fixes dt relies on it.
  if (problem.time.dt && !problem.time.steady) problem.solver.max_retries = 0;
  return {name, problem,
          [name, progress = progress_](const std::string& note) { progress(name + ": " + note); }};
}

void Laboratory::finish(Run& run) const {
  run.advance_to();
  archive_.save_history(run);
}

Run Laboratory::run(const std::string& name, const std::string& shipped_case,
                    const Settings& settings) const {
  Run run = start(name, shipped_case, settings);
  finish(run);
  return run;
}

void Laboratory::check(std::string quantity, double measured, Expectation expected,
                       std::string source) {
  checks_.push_back({std::move(quantity), measured, std::move(expected), std::move(source)});
}

}  // namespace sotto::verify
