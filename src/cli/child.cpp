#include "cli/child.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <string_view>

#include "sotto/error.hpp"

namespace sotto::cli {

Child::Child(const std::string& command) {
  std::FILE* output = popen(fmt::format("ulimit -c 0; exec {} 2>&1", command).c_str(), "r");
  if (output == nullptr)
    throw Error(fmt::format("cannot run {}: {}", command, std::strerror(errno)));
  for (std::array<char, 512> part{}; std::fgets(part.data(), part.size(), output) != nullptr;) {
    said_ += part.data();
  }
  said_.erase(said_.find_last_not_of(" \n") + 1);
  status_ = pclose(output);
}

bool Child::failed_to_load() const { return WIFEXITED(status_) && WEXITSTATUS(status_) == 127; }

std::string Child::last_line() const { return said_.substr(said_.rfind('\n') + 1); }

std::string Child::cause() const {
  if (WIFSIGNALED(status_) && WTERMSIG(status_) == SIGALRM) return "it did not answer in time";
  // What sotto, the loader and an uncaught exception put before a reason. Kokkos's aborts put
  // nothing, and a backtrace after it.
  for (const std::string_view lead : {"sotto: error: ", "shared libraries: ", "what():", ""}) {
    const auto at = said_.find(lead);
    if (at == std::string::npos) continue;
    const auto start = said_.find_first_not_of(" \n", at + lead.size());
    if (start != std::string::npos) return said_.substr(start, said_.find('\n', start) - start);
  }
  return WIFSIGNALED(status_) ? strsignal(WTERMSIG(status_))
                              : fmt::format("exit status {}", WEXITSTATUS(status_));
}

}  // namespace sotto::cli
