#include "verify/suite.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <iterator>

#include "sotto/error.hpp"
#include "verify/laboratory.hpp"
#include "verify/table.hpp"

namespace sotto::verify {
namespace {

Findings conduct(const Study& study, const SuiteOptions& options, const Archive& archive,
                 const Notify& progress) {
  const auto start = std::chrono::steady_clock::now();
  Laboratory lab(options.full, {options.overrides}, archive.subfolder(study.name), progress);
  try {
    study.conduct(lab);
  } catch (const SolverError& error) {
    // One broken study must not hide what the others find.
    progress(error.what());
    lab.check("runs that the solver could not finish", 1, exactly(0), "");
  }
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  progress(fmt::format("done in {:.1f} s", elapsed.count()));
  return {study.name, study.title, lab.checks(), elapsed.count()};
}

}  // namespace

std::vector<Study> choose_studies(const std::vector<std::string>& names) {
  const std::vector<Study> all = all_studies();
  for (const std::string& name : names) {
    const auto has_name = [&](const Study& study) { return study.name == name; };
    if (std::any_of(all.begin(), all.end(), has_name)) continue;
    std::string message = fmt::format("there is no study '{}'; there are", name);
    for (const Study& study : all) message += fmt::format("\n  {:<18} {}", study.name, study.title);
    throw InputError(message);
  }
  std::vector<Study> chosen;
  std::copy_if(all.begin(), all.end(), std::back_inserter(chosen), [&](const Study& study) {
    return names.empty() || std::count(names.begin(), names.end(), study.name) > 0;
  });
  return chosen;
}

bool run_suite(const std::vector<Study>& studies, const SuiteOptions& options) {
  const Archive archive(options.output);
  std::vector<Findings> table;
  // Saved while still empty, so that a folder that cannot be written costs no waiting.
  archive.save_table(table, options.full, options.overrides);
  for (const Study& study : studies) {
    const std::string label =
        fmt::format("[{}/{}] {}", table.size() + 1, studies.size(), study.name);
    table.push_back(conduct(study, options, archive, [&](const std::string& line) {
      fmt::print(stderr, "{}: {}\n", label, line);
    }));
    fmt::print("{}", format_findings(table.back()));
    if (std::fflush(stdout) != 0) throw Error("cannot write to standard output");
    archive.save_table(table, options.full, options.overrides);
  }
  fmt::print("{}", format_verdict(table));
  return all_passed(table);
}

}  // namespace sotto::verify
