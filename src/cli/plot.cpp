// Finds a Python and hands over to python/launch.py, which draws or says what to install.

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "cli/command.hpp"
#include "sotto/error.hpp"

namespace sotto::cli {
namespace {

namespace fs = std::filesystem;
using Kind = Parameter::Kind;
using Words = std::vector<std::string>;

Parameters plot_parameters() {
  return {{"DIR", Kind::repeated, "", "A run's output folder; several are compared"},
          {"--field", Kind::optional, "NAME", "Draw one field, such as density or vorticity_z"},
          {"--field-lines", Kind::flag, "", "Add magnetic field lines to that field"},
          {"--slice", Kind::repeated, "z=0.5", "Where to cut; cutting a plane gives a profile"},
          {"--time", Kind::optional, "T", "Show the nearest snapshot, in place of the last"},
          {"--animate", Kind::flag, "", "Make a film of all snapshots"},
          {"--spectra", Kind::flag, "", "Draw the kinetic and magnetic spectra"},
          {"--statistics", Kind::flag, "", "Draw the means and covariances of [statistics]"},
          {"--series", Kind::flag, "", "Draw the scalars, probes and [means] through time"},
          {"--plane", Kind::optional, "NAME", "Draw the fields on one of [planes]"},
          {"--output", Kind::optional, "FILE", "A .png, .pdf or .svg; for a film, .gif or .mp4"}};
}

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

fs::path find_launcher() {
  const fs::path prefix = fs::read_symlink("/proc/self/exe").parent_path().parent_path();
  fs::path launcher = prefix / "share/sotto/python/launch.py";
  if (!fs::exists(launcher)) {
    throw Error(fmt::format("{} is missing; install sotto with `make install`, not by copying it",
                            launcher.string()));
  }
  return launcher;
}

/// Where scripts/python.sh keeps its virtual environment.
fs::path cached_python() {
  fs::path user_cache = environment("XDG_CACHE_HOME");
  if (user_cache.empty()) user_cache = environment("HOME") + "/.cache";
  fs::path cache = environment("SOTTO_CACHE");
  if (cache.empty()) cache = user_cache / "sotto";
  return cache / "python/bin/python";
}

std::vector<char*> argument_vector(Words& words) {
  std::vector<char*> pointers;
  for (auto& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

/// Runs a program, with its complaints silenced.
bool succeeds(Words words) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  const auto argv = argument_vector(words);
  pid_t child = 0;
  const int fault = posix_spawnp(&child, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  return fault == 0 && waitpid(child, &status, 0) == child && status == 0;
}

std::string choose_python(const fs::path& launcher) {
  if (std::string named = environment("SOTTO_PYTHON"); !named.empty()) return named;
  for (const auto& python : Words{cached_python(), "python3", "/usr/bin/python3"}) {
    if (succeeds({python, launcher, "--probe"})) return python;
  }
  return "python3";  // to be told what it lacks
}

Words forwarded(const Arguments& arguments) {
  Words words;
  for (const auto& option : plot_parameters()) {
    if (option.name == "DIR" || !arguments.has(option.name)) continue;
    for (const auto& value : arguments.given.at(option.name)) {
      words.push_back(option.kind == Kind::flag ? option.name : option.name + "=" + value);
    }
  }
  words.emplace_back("--");
  for (const auto& folder : arguments.given.at("DIR")) words.push_back(folder);
  return words;
}

ExitStatus plot(const Arguments& arguments) {
  if (!arguments.has("DIR")) throw InputError("DIR is required; see `sotto plot --help`");
  const fs::path launcher = find_launcher();
  Words words = forwarded(arguments);
  words.insert(words.begin(), {choose_python(launcher), launcher});
  const auto argv = argument_vector(words);
  execvp(argv[0], argv.data());
  throw Error(
      fmt::format("cannot start {}: {}. Pictures need Python 3.11 or later:\n"
                  "  apt-get install python3 python3-h5py python3-matplotlib python3-xarray\n"
                  "or name in SOTTO_PYTHON a Python that has h5py, matplotlib and xarray",
                  words[0], std::strerror(errno)));
}

}  // namespace

Command plot_command() {
  return {"plot", "Draw a run's overview, a field, a comparison or an animation", plot_parameters(),
          plot};
}

}  // namespace sotto::cli
