#pragma once

#include <optional>
#include <vector>

#include "driver/direct.hpp"
#include "equations/equation.hpp"
#include "solvers/anderson.hpp"

namespace sotto {

/// Equations that are relaxed in turn until they hold together.
class System {
 public:
  /// With a `direct` solver, that takes the place of their relaxation.
  System(Model& model, std::vector<Equation*> equations, Direct* direct = nullptr);

  void begin_step();
  void refresh();
  /// Relaxes until the case's tolerance is met. `hard` says that plain relaxation will not get
  /// there; otherwise Anderson mixing joins in only when convergence is slow.
  std::optional<Failure> converge(bool hard);
  [[nodiscard]] int iterations() const { return iterations_; }

 private:
  enum Ending { stalled, diverged, exhausted };

  Update relax(double reduction, double last);

  // failure.cpp
  Failure explain(Ending ending, double update, bool solved);
  std::string find_restless();

  Model* model_;
  std::vector<Equation*> equations_;
  Direct* direct_;
  std::vector<Unknown> unknowns_;
  std::vector<double> weights_;
  std::optional<Anderson> anderson_;
  int iterations_ = 0;
};

}  // namespace sotto
