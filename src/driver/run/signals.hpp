#pragma once

#include <array>
#include <csignal>
#include <optional>
#include <string>

namespace sotto {

/// While this lives, SIGTERM, SIGINT and SIGUSR1 ask the run to stop instead of ending it.
class StopSignals {
 public:
  StopSignals();
  ~StopSignals();
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;

  /// The name of the signal that came, if one did.
  [[nodiscard]] std::optional<std::string> received() const;

 private:
  std::array<struct sigaction, 5> before_{};
};

}  // namespace sotto
