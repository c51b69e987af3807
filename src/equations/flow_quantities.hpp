#pragma once

#include <memory>

#include "diagnostics/exchange.hpp"
#include "equations/flow_solver.hpp"
#include "equations/quantity.hpp"

namespace sotto {

/// Density, velocity and, if there is one, the field. `predictors` are those of the flow's groups.
std::vector<std::unique_ptr<Quantity>> flow_quantities(Model& model, const FlowSolver& flow,
                                                       const Outlook& outlook,
                                                       std::vector<Predictor>& predictors);

}  // namespace sotto
