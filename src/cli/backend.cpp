#include "cli/backend.hpp"

#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <vector>

#include "run/text.hpp"
#include "sotto/error.hpp"

namespace sotto::cli {
namespace {

std::filesystem::path program_of(const std::string& backend) {
  std::error_code unknown;
  const auto self = std::filesystem::read_symlink("/proc/self/exe", unknown);
  return self.parent_path().parent_path() / "lib" / "sotto" / ("sotto-" + backend);
}

std::string lower_case(std::string text) {
  std::transform(text.begin(), text.end(), text.begin(),
                 [](unsigned char c) { return std::tolower(c); });
  return text;
}

[[noreturn]] void become(const std::string& backend, char** argv) {
  std::string chosen = chosen_word;
  std::vector<char*> words{argv[0], chosen.data()};
  for (char** word = argv + 1; *word != nullptr; ++word) words.push_back(*word);
  words.push_back(nullptr);
  const auto program = program_of(backend);
  execv(program.c_str(), words.data());
  throw Error(fmt::format("cannot start {}: {}", program.string(), std::strerror(errno)));
}

}  // namespace

Probe probe(const std::string& backend) {
  const auto program = program_of(backend);
  if (!std::filesystem::exists(program)) return {false, false, "not built"};
  const std::string command =
      fmt::format("ulimit -c 0; exec {} {} 2>&1", shell_quoted(program), probe_word);
  std::FILE* child = popen(command.c_str(), "r");
  if (child == nullptr) throw Error(fmt::format("cannot start {}", program.string()));
  std::string last_line;
  for (std::array<char, 512> line{}; std::fgets(line.data(), line.size(), child) != nullptr;) {
    last_line.assign(line.data(), std::strcspn(line.data(), "\n"));
  }
  const int status = pclose(child);

  constexpr int loader_failed = 127;
  if (status == 0) return {true, true, last_line};
  if (WIFEXITED(status) && WEXITSTATUS(status) == loader_failed) {
    return {true, false, "built, but the GPU's driver or libraries are not installed"};
  }
  return {true, false, "built, but there is no GPU and driver here that can run it"};
}

void require_backend(const std::string& backend) {
  if (std::find(gpu_backends.begin(), gpu_backends.end(), backend) == gpu_backends.end()) {
    throw InputError(fmt::format("there is no GPU back end '{}'; there are cuda and hip", backend));
  }
  const Probe found = probe(backend);
  if (found.usable) return;
  throw InputError(fmt::format(
      "the {} back end is {}{}", backend, found.remark,
      found.built ? "" : fmt::format("; build it with make BACKENDS=\"openmp;{}\"", backend)));
}

Parameter backend_parameter() {
  return {"--backend", Parameter::Kind::optional, "NAME",
          "auto (a usable GPU, else OpenMP), openmp, cuda or hip"};
}

void hand_over(const Arguments& arguments, char** argv) {
  const std::string wanted =
      arguments.has("--backend") ? lower_case(arguments.value("--backend")) : "auto";
  if (wanted == "openmp") return;
  if (wanted != "auto") {
    if (std::find(gpu_backends.begin(), gpu_backends.end(), wanted) == gpu_backends.end()) {
      throw InputError(
          fmt::format("--backend: '{}' is none of auto, openmp, cuda and hip", wanted));
    }
    require_backend(wanted);
    become(wanted, argv);
  }
  for (const char* backend : gpu_backends) {
    if (probe(backend).usable) become(backend, argv);
  }
}

}  // namespace sotto::cli
