// usage: print_state THREADS CASE [KEY=VALUE]...
// Runs the case, then prints the number of threads and every value of every field.

#include <cstdio>
#include <string>

#include "sotto/runtime.hpp"
#include "sotto/simulation.hpp"

int main(int argc, char** argv) {
  if (argc < 3) return 2;
  const sotto::Runtime runtime(std::stoi(argv[1]));
  sotto::Simulation simulation(sotto::load_case(argv[2], {argv + 3, argv + argc}));
  simulation.advance_to();
  std::printf("%d\n", runtime.threads());
  for (const std::string& name : simulation.field_names()) {
    for (const double value : simulation.field(name).values) std::printf("%a\n", value);
  }
}
