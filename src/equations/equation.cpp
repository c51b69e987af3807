#include "equations/equation.hpp"

#include <algorithm>
#include <utility>

#include "diagnostics/derived.hpp"

namespace sotto {

Predictor& Equation::solve_for(std::vector<Unknown> group, int depth) {
  // A long fit to roughly converged steps only learns their errors.
  if (model_->problem.solver.tolerance >= 1e-4) depth = std::min(depth, 3);
  return predictors.emplace_back(mesh(), std::move(group), model_->marching() ? 0 : depth,
                                 model_->memory);
}

std::vector<Variable> Equation::vector_variables(const char* name, const Vector& v,
                                                 const VectorRules& walls, AxisSet axes,
                                                 double weight) {
  std::vector<Variable> all;
  for (const Unknown& unknown : vector_unknowns(name, v, on_faces, axes))
    all.push_back({unknown, &walls[unknown.component], weight});
  return all;
}

std::optional<Array> Equation::component(const std::string& name, const VectorNames& names,
                                         const Vector& vector) const {
  const Frame& frame = model_->frame;
  for (int axis = 0; axis < 3; ++axis) {
    const auto is = [&](const char* stem) {
      return stem != nullptr && name == stem + ("_" + frame.name(axis));
    };
    if (is(names.on_faces)) return frame.to_array(vector[axis], on_faces(axis));
    if (!is(names.centred) && !is(names.curl)) continue;
    (is(names.curl) ? curl_in_cells : average_to_cells)(mesh(), vector, axis, model_->scratch);
    return frame.to_array(model_->scratch, in_cells);
  }
  return std::nullopt;
}

}  // namespace sotto
