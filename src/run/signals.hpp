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

  /// The number of the signal that came; 0 if none did.
  [[nodiscard]] int received() const;
  /// Such as "SIGTERM"; nothing for 0.
  static std::optional<std::string> name_of(int number);

 private:
  std::array<struct sigaction, 5> before_{};
};

}  // namespace sotto
