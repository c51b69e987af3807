#include "cli/harness.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <nlohmann/json.hpp>
#include <sstream>
#include <utility>

#include "io/file.hpp"
#include "io/hdf5.hpp"

namespace sotto::test {
namespace {

namespace fs = std::filesystem;

constexpr const char* tiny_case = R"toml(
title = "Tiny"
[physics]
mach = 0.2
reynolds = 100
magnetic_reynolds = 100
evolve_potential = true
[grid]
cells = [6, 5]
x_map = "s - 0.3*sin(2*pi*s)/(2*pi)"
[initial]
random = { seed = 3, velocity = 0.5, magnetic_field = 0.5 }
[time]
end = 0.2
dt = 0.01
[output]
every = 0.05
)toml";

[[noreturn]] void become_sotto(const fs::path& folder, Words words, const Conditions& conditions,
                               const fs::path& logs) {
  const std::string err =
      conditions.terminal.empty() ? logs.string() + ".err" : conditions.terminal;
  dup2(open((logs.string() + ".out").c_str(), O_WRONLY | O_CREAT, 0600), STDOUT_FILENO);
  dup2(open(err.c_str(), O_WRONLY | O_CREAT | O_NOCTTY, 0600), STDERR_FILENO);
  const rlimit size{conditions.largest_file, conditions.largest_file};
  setrlimit(RLIMIT_FSIZE, &size);
  setenv("OMP_NUM_THREADS", "1", 1);
  setenv("SOTTO_BACKEND", "openmp", 1);
  setenv("TERM", "xterm", 1);
  if (conditions.openmp_defaults) {
    unsetenv("OMP_WAIT_POLICY");
    unsetenv("GOMP_SPINCOUNT");
  } else {
    setenv("OMP_WAIT_POLICY", "passive", 1);
  }
  words.insert(words.begin(), SOTTO_COMMAND);
  words = conditions.launcher + words;
  std::vector<char*> argv;
  for (auto& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  if (chdir(folder.c_str()) == 0) execv(argv[0], argv.data());
  _exit(127);
}

Words split(const std::string& text, char separator) {
  Words parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

nlohmann::json summary_value(const std::string& text, const std::string& key) {
  return nlohmann::json::parse(text).at(nlohmann::json::json_pointer(key));
}

bool is_snapshot(const std::string& name) { return name.rfind("fields_", 0) == 0; }

void expect_same_fields(const fs::path& path, const fs::path& expected_path) {
  const Hdf5File file(path, Hdf5File::Mode::read);
  const Hdf5File expected(expected_path, Hdf5File::Mode::read);
  EXPECT_EQ(file.integer_attribute("step"), expected.integer_attribute("step")) << path;
  ASSERT_EQ(file.datasets(), expected.datasets()) << path;
  for (const auto& name : expected.datasets()) {
    const auto ours = file.read(name);
    const auto theirs = expected.read(name);
    ASSERT_EQ(ours.size(), theirs.size());
    ASSERT_EQ(std::memcmp(ours.data(), theirs.data(), ours.size() * sizeof(double)), 0)
        << name << " differs in " << path;
  }
}

}  // namespace

Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Process::Process(const fs::path& folder, const Words& words, const Conditions& conditions)
    : id_(fork()), logs_(folder / ("log-" + std::to_string(id_ == 0 ? getpid() : id_))) {
  if (id_ < 0) throw std::runtime_error("cannot fork");
  if (id_ == 0) become_sotto(folder, words, conditions, logs_);
}

Process::~Process() {
  if (id_ <= 0) return;
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

bool Process::running() const {
  siginfo_t ended{};
  return waitid(P_PID, id_, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 && ended.si_pid == 0;
}

void Process::signal(int number) const {
  if (id_ > 0) kill(id_, number);
}

Outcome Process::wait() {
  int status = 0;
  waitpid(std::exchange(id_, 0), &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
          read_text_file(logs_.string() + ".out"), read_text_file(logs_.string() + ".err")};
}

void CommandTest::SetUp() {
  Scratch::SetUp();
  put("tiny.toml", tiny_case);
}

Outcome CommandTest::sotto(const Words& words, const Conditions& conditions) const {
  return Process(root, words, conditions).wait();
}

Outcome CommandTest::expect_exit(int status, const Words& words,
                                 const Conditions& conditions) const {
  Outcome outcome = sotto(words, conditions);
  EXPECT_EQ(outcome.status, status) << testing::PrintToString(words) << '\n' << outcome.err;
  return outcome;
}

void CommandTest::wait_for_step(const Process& process, const std::string& folder, int step) const {
  const std::string row = '\n' + std::to_string(step) + ',';
  while (process.running() && text_of(folder + "/history.csv").find(row) == std::string::npos) {
    usleep(500);
  }
}

std::string CommandTest::text_of(const std::string& file) const {
  return read_text_file(root / file);
}

std::vector<double> CommandTest::column(const std::string& folder, const std::string& name) const {
  const Words lines = split(text_of(folder + "/history.csv"), '\n');
  const Words names = split(lines.at(0), ',');
  const auto index = std::find(names.begin(), names.end(), name) - names.begin();
  std::vector<double> values;
  for (std::size_t row = 1; row < lines.size(); ++row) {
    values.push_back(std::stod(split(lines[row], ',').at(index)));
  }
  return values;
}

std::vector<double> CommandTest::snapshot_times(const std::string& folder) const {
  std::vector<double> times;
  for (const auto& name : names_in(folder)) {
    if (!is_snapshot(name)) continue;
    times.push_back(Hdf5File(root / folder / name, Hdf5File::Mode::read).real_attribute("time"));
  }
  return times;
}

std::string CommandTest::summary_text(const std::string& folder, const std::string& key) const {
  const auto value = summary_value(text_of(folder + "/summary.json"), key);
  return value.is_string() ? value.get<std::string>() : value.dump();
}

double CommandTest::summary_number(const std::string& folder, const std::string& key) const {
  return std::stod(summary_text(folder, key));
}

void CommandTest::expect_same_results(const std::string& folder,
                                      const std::string& expected) const {
  ASSERT_EQ(names_in(folder), names_in(expected));
  for (const char* file : {"/history.csv", "/fields.xdmf", "/case.toml"}) {
    EXPECT_TRUE(text_of(folder + file) == text_of(expected + file)) << file << " differs";
  }
  for (const char* key : {"/status", "/steps", "/time", "/iterations", "/drifts"}) {
    EXPECT_EQ(summary_text(folder, key), summary_text(expected, key));
  }
  for (const auto& name : names_in(expected)) {
    if (is_snapshot(name) || name == "statistics.h5" || name.rfind("plane_", 0) == 0)
      expect_same_fields(root / folder / name, root / expected / name);
  }
}

}  // namespace sotto::test
