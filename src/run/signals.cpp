#include "run/signals.hpp"

#include <atomic>

namespace sotto {
namespace {

struct Signal {
  int number;
  const char* name;
  bool stops;
};

// The last two are ignored, so that a file size limit gives an error that can be reported and a
// closed pipe costs only the log.
constexpr std::array<Signal, 5> signals{{{SIGTERM, "SIGTERM", true},
                                         {SIGINT, "SIGINT", true},
                                         {SIGUSR1, "SIGUSR1", true},
                                         {SIGXFSZ, "SIGXFSZ", false},
                                         {SIGPIPE, "SIGPIPE", false}}};

// A handler can reach only a global, and may run on any thread.
std::atomic<int> last_received{0};

void remember(int number) { last_received = number; }

}  // namespace

StopSignals::StopSignals() {
  last_received = 0;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    struct sigaction action {};
    action.sa_handler = signals[i].stops ? remember : SIG_IGN;
    action.sa_flags = SA_RESTART;
    sigaction(signals[i].number, &action, &before_[i]);
  }
}

StopSignals::~StopSignals() {
  for (std::size_t i = 0; i < signals.size(); ++i) {
    sigaction(signals[i].number, &before_[i], nullptr);
  }
}

int StopSignals::received() const { return last_received; }

std::optional<std::string> StopSignals::name_of(int number) {
  for (const Signal& signal : signals) {
    if (signal.number == number) return signal.name;
  }
  return std::nullopt;
}

}  // namespace sotto
