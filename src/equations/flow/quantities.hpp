#pragma once

#include <memory>

#include "equations/flow/flow.hpp"

namespace sotto {

std::unique_ptr<Quantity> watch_density(Model& model, const Flow& flow, Predictor& predictor);
std::unique_ptr<Quantity> watch_velocity(Model& model, const Flow& flow, Predictor& predictor);

}  // namespace sotto
