#include "run/console.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "io/ranks.hpp"
#include "run/text.hpp"

namespace sotto {
namespace {

constexpr double seconds_between_bars = 0.1;
constexpr double longest_silence_in_log = 60;

/// A log that cannot be written is no reason to lose a run, so failure is ignored.
void put(const std::string& text) {
  if (ranks::is_first()) std::fputs(text.c_str(), stderr);
}

bool is_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string(kind) != "dumb");
}

int terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

Console::Console(bool quiet) : quiet_(quiet), terminal_(is_terminal()) {}

void Console::warn(const std::string& message) {
  erase_bar();
  put("sotto: " + message + '\n');
}

Notify Console::notify() {
  return [this](const std::string& message) { warn(message); };
}

void Console::inform(const std::string& message) {
  erase_bar();
  if (!quiet_) put(message + '\n');
}

void Console::start(double origin, double time, double end) {
  origin_ = origin;
  start_ = time_shown_ = time;
  end_ = end;
  since_start_.restart();
  since_shown_.restart();
}

void Console::progress(std::int64_t step, double time, const StepReport& report) {
  if (quiet_) return;
  const Cadence tenths(0.1);
  const double silence = since_shown_.seconds();
  if (terminal_ && (silence >= seconds_between_bars || !bar_shown_)) {
    draw_bar(status(step, time, report), done(time));
  } else if (!terminal_ &&
             (silence >= longest_silence_in_log || tenths.reached(done(time_shown_), done(time)))) {
    inform(status(step, time, report));
  } else {
    return;
  }
  time_shown_ = time;
  since_shown_.restart();
}

std::string Console::status(std::int64_t step, double time, const StepReport& report) const {
  const std::string where = fmt::format("step {}  t = {:.4g}  dt = {:.3g}", step, time, report.dt);
  const double elapsed = since_start_.seconds();
  if (std::isinf(end_)) return fmt::format("{}  {} elapsed", where, format_duration(elapsed));
  const double left = elapsed * (end_ - time) / (time - start_);
  return fmt::format("{:3.0f}%  {}  {} left", 100 * done(time), where, format_duration(left));
}

void Console::draw_bar(const std::string& status, double fraction) {
  // A line that wraps could not be drawn over.
  const int room = terminal_width() - 1;
  const int width = std::clamp(room - 59, 0, 40);
  const int filled = static_cast<int>(width * std::min(fraction, 1.0));
  const std::string bar = "[" + std::string(filled, '#') + std::string(width - filled, '.') + "] ";
  const std::string line = width > 0 && std::isfinite(end_) ? bar + status : status;
  put("\r" + line.substr(0, room) + "\033[K");
  bar_shown_ = true;
}

void Console::erase_bar() {
  if (bar_shown_) put("\r\033[K");
  bar_shown_ = false;
}

}  // namespace sotto
