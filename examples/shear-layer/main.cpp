// Builds a case, steps it and reads a field: a shear flow that decays as exp(-4 pi^2 t / Re).

#include <cstdio>
#include <sotto/runtime.hpp>
#include <sotto/simulation.hpp>

int main() {
  sotto::Case problem;
  problem.physics.mach = 1e-3;
  problem.physics.reynolds = 100;
  problem.grid[1].cells = 66;
  problem.initial.velocity = {"sin(2*pi*y)", 0, 0};
  problem.time.end = 1;
  problem.time.dt = 0.01;

  const sotto::Runtime runtime;
  sotto::Simulation simulation(problem);
  while (!simulation.finished()) simulation.step();
  const sotto::Array u = simulation.field("u_x");
  std::printf("u = %.3f at y = 0.25, t = %g\n", u(0, 16, 0), simulation.time());
}
