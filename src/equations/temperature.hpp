#pragma once

#include <optional>

#include "equations/carried_value.hpp"

namespace sotto {

/// The temperature of a liquid. Its midpoint is the flow's transport temperature, which forces and
/// walls see. One that is uniform, and that nothing heats, has no unknown and costs nothing.
class Temperature final : public Equation {
 public:
  Temperature(Model& model, const Flow& flow);

  void start(InitialState& initial) override;
  void transfer(Archive& archive) override;
  void complete() override;
  void build() override;
  void reset() override;

  std::vector<double> begin_step() override;
  void refresh() override;
  void relax(double reduction, double last) override;
  [[nodiscard]] Update judge() override;
  void advance() override;
  void survey(std::int64_t step, double time) override;

  [[nodiscard]] std::optional<std::vector<Variable>> variables() const override;
  void find_residuals(const Field* results) override;
  void note_update(const double* changes) override;

  void report(Diagnostics& row) const override;
  void report_courant(CourantNumbers& numbers) const override;
  [[nodiscard]] std::vector<std::string> field_names() const override { return {"temperature"}; }
  [[nodiscard]] std::optional<Array> field(const std::string& name) const override;

 private:
  [[nodiscard]] Carrier carrier() const { return {flow_->transport().velocity}; }

  const Flow* flow_;
  Carried levels_;
  CarriedValue value_;
  double evolves_ = 1;
};

}  // namespace sotto
