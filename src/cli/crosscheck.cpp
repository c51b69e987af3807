#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "cli/backend.hpp"
#include "cli/child.hpp"
#include "run/text.hpp"
#include "sotto/error.hpp"

namespace sotto::cli {
namespace {

namespace fs = std::filesystem;

struct Trial {
  const char* what;
  const char* words;
};

/// Between them these launch every kernel of a step. Each takes 20 steps of 0.005.
constexpr std::array<Trial, 6> trials{{
    {"3-D, stretched, with the potential", "random-box --cells 11,10,9 --set grid.x_ratio=2"},
    {"2-D, compressible", "orszag-tang --cells 48,40"},
    {"stiff diffusion, BiCGSTAB",
     "taylor-vortex --set physics.reynolds=2 --set physics.magnetic_reynolds=1 --set "
     "solver.krylov=bicgstab"},
    {"1-D, walls", "rayleigh-benard --cells 1,33 --set forcing.body_force=[1,0,0]"},
    {"walls, gravity, variable properties",
     "rayleigh-benard --cells 24,24 --set constants.difference=0.5 --set physics.viscosity=T --set "
     "physics.conductivity=T"},
    {"scalars, formulas of the state, driving",
     "rayleigh-benard --cells 12,12 --set scalars.dye.source=T-dye --set forcing.rotation=[0,80,0] "
     "--set forcing.random.power=1 --set forcing.random.wavenumbers=[0,8] --set "
     "probes.spot=[0.1,0.5,0]"},
}};
constexpr double tolerance = 1e-10;

class Scratch {
 public:
  Scratch() {
    std::string name = fs::temp_directory_path() / "sotto-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw Error("cannot make a temporary folder");
    path_ = name;
  }
  ~Scratch() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  fs::path operator/(const char* name) const { return path_ / name; }

 private:
  fs::path path_;
};

void sotto(const std::string& words, const std::string& backend) {
  const Child child(fmt::format("{} {} --quiet --backend {}",
                                shell_quoted(fs::read_symlink("/proc/self/exe")), words, backend));
  if (child.succeeded()) return;
  throw Error(fmt::format("`sotto {} --backend {}` failed: {}", words, backend, child.cause()));
}

/// The last row of the history, but for its count of iterations.
std::vector<double> last_row(const fs::path& folder) {
  std::ifstream file(folder / "history.csv");
  std::string header;
  std::string last;
  std::getline(file, header);
  for (std::string line; std::getline(file, line);) last = line;
  std::istringstream names(header);
  std::istringstream cells(last);
  std::vector<double> row;
  for (std::string name, cell; std::getline(names, name, ',') && std::getline(cells, cell, ',');) {
    if (name != "iterations" && name != "mass_residual")
      row.push_back(std::strtod(cell.c_str(), nullptr));
  }
  return row;
}

double difference(const std::vector<double>& a, const std::vector<double>& b) {
  double largest = a.size() == b.size() && !a.empty() ? 0 : infinity;
  for (std::size_t n = 0; n < std::min(a.size(), b.size()); ++n) {
    const double relative = std::abs(a[n] - b[n]) / std::max(std::abs(a[n]), 1.0);
    largest = std::isnan(relative) ? infinity : std::max(largest, relative);
  }
  return largest;
}

ExitStatus crosscheck(const Arguments& arguments) {
  const std::string& device = arguments.value("BACKEND");
  require_backend(device);
  fmt::print("{:<40}{:>12}{:>16}\n", "Difference from OpenMP", "on " + device, "moved to CPU");
  bool agree = true;
  for (const auto& [what, words] : trials) {
    const Scratch scratch;
    const auto run = [&, words = words](const char* name, const std::string& backend, double end) {
      sotto(fmt::format("run {} --dt 0.005 --end {} --output {}", words, end,
                        shell_quoted(scratch / name)),
            backend);
      return last_row(scratch / name);
    };
    const std::vector<double> expected = run("cpu", "openmp", 0.1);
    const double whole = difference(expected, run("device", device, 0.1));
    run("moved", device, 0.05);
    sotto(fmt::format("resume {} --end 0.1", shell_quoted(scratch / "moved")), "openmp");
    const double moved = difference(expected, last_row(scratch / "moved"));
    const bool good = std::max(whole, moved) < tolerance;
    fmt::print("{:<40}{:>12.1e}{:>16.1e}  {}\n", what, whole, moved, good ? "ok" : "DIFFERS");
    agree = agree && good;
  }
  return agree ? ExitStatus::done : ExitStatus::error;
}

}  // namespace

Command crosscheck_command() {
  return {"crosscheck",
          "Check a GPU against the CPU",
          {{"BACKEND", Parameter::Kind::required, "", "cuda or hip"}},
          crosscheck};
}

}  // namespace sotto::cli
