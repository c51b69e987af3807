#pragma once

#include "equations/flow/flow.hpp"

namespace sotto {

/// What stands in the list of equations only to look at the others.
class Onlooker : public Equation {
 public:
  Onlooker(Model& model, const Flow& flow) : Equation(model), flow_(&flow) {}

  void transfer(Archive& /*archive*/) override {}
  void complete() override {}
  void reset() override {}
  std::vector<double> begin_step() override { return {}; }
  void refresh() override {}
  void relax(double /*reduction*/, double /*last*/) override {}
  [[nodiscard]] Update judge() override { return {}; }
  void advance() override {}
  [[nodiscard]] std::optional<std::vector<Variable>> variables() const override {
    return std::vector<Variable>{};
  }
  void report(Diagnostics& /*row*/) const override {}
  [[nodiscard]] std::vector<std::string> field_names() const override { return {}; }
  [[nodiscard]] std::optional<Array> field(const std::string& /*name*/) const override {
    return std::nullopt;
  }

 protected:
  /// Those that are `chosen`, or else all that can vary.
  [[nodiscard]] std::vector<std::string> fields(const std::vector<std::string>& chosen = {}) const {
    if (!chosen.empty()) return chosen;
    const Fluid& fluid = now().fluid;
    std::vector<std::string> names{"u_x", "u_y", "u_z"};
    if (fluid.magnetism > 0) names.insert(names.end(), {"B_x", "B_y", "B_z"});
    if (!model_->prescribed()) names.emplace_back("pressure");
    if (!fluid.unit_density) names.emplace_back("density");
    if (!fluid.unit_density || fluid.liquid) names.emplace_back("temperature");
    for (const auto& scalar : model_->problem.scalars) names.push_back(scalar.first);
    return names;
  }

  const Flow* flow_;
};

}  // namespace sotto
