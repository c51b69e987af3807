#include "run/profile.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

namespace sotto {
namespace {

using Entry = Profiler::Entry;

std::ptrdiff_t depth(const Entry& entry) {
  return std::count(entry.name.begin(), entry.name.end(), '/');
}

double total_seconds(const Profile& profile) {
  double total = 0;
  for (const Entry& entry : profile.entries) {
    if (entry.kind == Entry::Kind::region && depth(entry) == 0) total += entry.seconds;
  }
  return total;
}

/// In bytes a second; zero if unknown.
double bandwidth(const Profile& profile, const Entry& entry) {
  const auto bytes = profile.traffic.find(entry.name);
  const bool known = entry.kind != Entry::Kind::region && bytes != profile.traffic.end();
  return known ? bytes->second * entry.calls / entry.seconds : 0;
}

}  // namespace

std::string to_text(const Profile& profile) {
  const double total = total_seconds(profile);
  const auto heading = [](const char* what, const char* more) {
    return fmt::format("\n{:<44}{:>10}{:>11}{:>8}{}\n", what, "calls", "seconds", "share", more);
  };
  std::string regions = heading("Region", "");
  std::string kernels = heading("Kernel", profile.triad > 0 ? "    GB/s  of triad" : "");
  for (const Entry& entry : profile.entries) {
    const bool region = entry.kind == Entry::Kind::region;
    const std::string name =
        region ? std::string(2 * depth(entry), ' ') + entry.name.substr(entry.name.rfind('/') + 1)
               : entry.name;
    std::string& table = region ? regions : kernels;
    table += fmt::format("{:<44.43}{:>10}{:>11.4f}{:>7.1f}%", name, entry.calls, entry.seconds,
                         100 * entry.seconds / total);
    if (const double rate = bandwidth(profile, entry); rate > 0) {
      table += fmt::format("{:>8.1f}{:>9.0f}%", rate / 1e9, 100 * rate / profile.triad);
    }
    table += '\n';
  }
  return fmt::format("Profile of {} steps, {} Newton iterations and {} Krylov iterations\n{}{}",
                     profile.steps, profile.effort.iterations, profile.effort.krylov_iterations,
                     regions, kernels);
}

std::string to_json(const Profile& profile) {
  using Json = nlohmann::ordered_json;
  Json json = profile.figures;
  json["steps"] = profile.steps;
  json["newton_iterations"] = profile.effort.iterations;
  json["krylov_iterations"] = profile.effort.krylov_iterations;
  if (profile.triad > 0) json["triad_bytes_per_second"] = profile.triad;
  json["regions"] = json["kernels"] = Json::array();
  const double total = total_seconds(profile);
  for (const Entry& entry : profile.entries) {
    Json row{{"name", entry.name},
             {"calls", entry.calls},
             {"seconds", entry.seconds},
             {"share", entry.seconds / total}};
    if (const double rate = bandwidth(profile, entry); rate > 0) row["bytes_per_second"] = rate;
    if (entry.kind != Entry::Kind::region) row["reduction"] = entry.kind == Entry::Kind::reduction;
    json[entry.kind == Entry::Kind::region ? "regions" : "kernels"].push_back(row);
  }
  return json.dump(2) + '\n';
}

}  // namespace sotto
