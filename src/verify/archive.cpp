#include "verify/archive.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>
#include <utility>

#include "io/file.hpp"
#include "io/history.hpp"
#include "io/snapshot.hpp"
#include "sotto/error.hpp"
#include "sotto/runtime.hpp"

namespace sotto::verify {

Archive::Archive(std::filesystem::path folder) : folder_(std::move(folder)) {
  std::error_code error;
  if (!folder_.empty()) std::filesystem::create_directories(folder_, error);
  if (error) throw Error(fmt::format("cannot create {}: {}", folder_.string(), error.message()));
}

Archive Archive::subfolder(const std::string& name) const {
  return folder_.empty() ? Archive() : Archive(folder_ / name);
}

void Archive::save_history(const Run& run) const {
  if (folder_.empty()) return;
  const std::filesystem::path folder = subfolder(run.name()).folder_;
  write_text_file(folder / "case.toml", to_toml(run.problem()));
  std::filesystem::remove(folder / "history.csv");
  History history(folder / "history.csv", -1);
  for (const Diagnostics& row : run.history()) history.append(row.columns());
}

void Archive::save_fields(const Run& run) const {
  if (folder_.empty()) return;
  SnapshotLayout layout;
  layout.title = run.problem().title;
  layout.case_text = to_toml(run.problem());
  layout.faces = {run.faces(0), run.faces(1), run.faces(2)};
  for (int axis = 0; axis < 3; ++axis) layout.wide[axis] = is_wide(run.problem(), axis);
  layout.scalars = run.simulation().field_names();
  layout.vectors = {"velocity", "magnetic_field", "vorticity", "current_density"};
  write_snapshot(subfolder(run.name()).folder_ / "fields.h5", layout, run.last().step,
                 run.last().time, [&](const std::string& name) { return run.field(name); });
}

void Archive::save_series(const std::string& name, const Series& series) const {
  if (folder_.empty()) return;
  std::string text = fmt::format("{}\n", fmt::join(series.columns, ","));
  for (const auto& row : series.rows) text += fmt::format("{}\n", fmt::join(row, ","));
  write_text_file(folder_ / (name + ".csv"), text);
}

void Archive::save_table(const std::vector<Findings>& table, bool full,
                         const Overrides& overrides) const {
  if (folder_.empty()) return;
  using Json = nlohmann::ordered_json;
  Json studies = Json::array();
  for (const Findings& findings : table) {
    Json checks = Json::array();
    for (const Check& check : findings.checks) {
      checks.push_back({{"quantity", check.quantity},
                        {"measured", check.measured},
                        {"expected", check.expected.text},
                        {"low", check.expected.low},
                        {"high", check.expected.high},
                        {"source", check.source},
                        {"passed", check.passed()}});
    }
    studies.push_back({{"name", findings.study},
                       {"title", findings.title},
                       {"seconds", findings.seconds},
                       {"checks", checks}});
  }
  const Json document{{"version", version()},
                      {"backend", Runtime::backend()},
                      {"full", full},
                      {"overrides", overrides},
                      {"studies", studies}};
  write_text_file(folder_ / "table.json", document.dump(2) + "\n");
}

}  // namespace sotto::verify
