#include "verify/run.hpp"

#include <fmt/format.h>

#include <chrono>
#include <utility>

#include "case/expression.hpp"

namespace sotto::verify {

Run::Run(std::string name, const Case& problem, Notify progress)
    : name_(std::move(name)),
      progress_(std::move(progress)),
      simulation_(problem),
      history_{simulation_.diagnostics()} {
  const auto constants = formula_constants(problem);
  for (int axis = 0; axis < 3; ++axis) faces_[axis] = problem.grid[axis].faces(constants);
}

void Run::advance_to(double time) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::seconds longest_silence(30);
  auto last_report = Clock::now();
  while (!simulation_.finished() && simulation_.time() < time) {
    simulation_.step(time);
    history_.push_back(simulation_.diagnostics());
    if (Clock::now() - last_report > longest_silence) {
      progress_(fmt::format("step {}, t = {:.4g}", simulation_.steps(), simulation_.time()));
      last_report = Clock::now();
    }
  }
}

}  // namespace sotto::verify
