#pragma once

#include <string>
#include <utility>
#include <vector>

#include "sotto/simulation.hpp"

namespace sotto {

/// What a simulation tells its user. A note is only passed on. A warning casts doubt on the
/// result, so it is also kept, through checkpoints too. Every rank must make the same calls.
class Remarks {
 public:
  explicit Remarks(Notify notify) : notify_(std::move(notify)) {}

  void note(const std::string& text) const;
  /// Only the first warning on each topic is heard.
  void warn(const std::string& topic, const std::string& text);

  [[nodiscard]] bool warned_of(const std::string& topic) const;
  [[nodiscard]] std::vector<std::string> warnings() const;

  void save(StateWriter& writer, const std::string& name = "warnings") const;
  void restore(StateReader& saved, const std::string& name = "warnings");

 private:
  Notify notify_;
  std::vector<std::pair<std::string, std::string>> warnings_;
};

}  // namespace sotto
