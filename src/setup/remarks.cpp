#include "setup/remarks.hpp"

#include <algorithm>
#include <sstream>

namespace sotto {

void Remarks::note(const std::string& text) const {
  if (notify_) notify_(text);
}

void Remarks::warn(const std::string& topic, const std::string& text) {
  if (warned_of(topic)) return;
  warnings_.emplace_back(topic, text);
  note("warning: " + text);
}

bool Remarks::warned_of(const std::string& topic) const {
  return std::any_of(warnings_.begin(), warnings_.end(),
                     [&](const auto& warning) { return warning.first == topic; });
}

std::vector<std::string> Remarks::warnings() const {
  std::vector<std::string> texts;
  texts.reserve(warnings_.size());
  for (const auto& warning : warnings_) texts.push_back(warning.second);
  return texts;
}

// A StateWriter takes only numbers, so the texts travel as their bytes, each ended by a zero.
void Remarks::save(StateWriter& writer, const std::string& name) const {
  std::string bytes;
  for (const auto& [topic, text] : warnings_) bytes.append(topic + '\0').append(text + '\0');
  if (!bytes.empty()) writer.write_numbers(name, {bytes.begin(), bytes.end()});
}

void Remarks::restore(StateReader& saved, const std::string& name) {
  const std::vector<double> bytes = saved.read_numbers(name).value_or(std::vector<double>());
  std::istringstream stream(std::string(bytes.begin(), bytes.end()));
  for (std::string topic, text;
       std::getline(stream, topic, '\0') && std::getline(stream, text, '\0');) {
    warnings_.emplace_back(topic, text);
  }
}

}  // namespace sotto
