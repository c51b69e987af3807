#pragma once

#include "equations/scalars/scalar.hpp"

namespace sotto {

/// All of the user's scalars, which may react with each other. Unless a formula for the flow uses
/// one, they are solved for once that has converged.
class Scalars final : public Equation {
 public:
  Scalars(Model& model, const Flow& flow);

  void start(InitialState& initial) override;
  void transfer(Archive& archive) override;
  void complete() override;
  void build() override;
  void reset() override;
  void confirm_start() override;

  [[nodiscard]] bool acts_back() const override { return act_back_ || model_->direct; }
  std::vector<double> begin_step() override;
  void refresh() override;
  void relax(double reduction, double last) override;
  [[nodiscard]] Update judge() override;
  std::optional<Failure> check(bool converged) override;
  void take_stock() override;
  void advance() override;
  void survey(std::int64_t step, double time) override;

  [[nodiscard]] std::optional<std::vector<Variable>> variables() const override;
  void find_residuals(const Field* results) override;
  void note_update(const double* changes) override;

  void report(Diagnostics& row) const override;
  void report_courant(CourantNumbers& numbers) const override;
  [[nodiscard]] std::vector<std::string> field_names() const override;
  [[nodiscard]] std::optional<Array> field(const std::string& name) const override;

 private:
  void follow_density();

  const Flow* flow_;
  std::deque<Scalar> all_;
  Carrier carrier_;
  bool act_back_ = false;
  bool has_mobility_ = false;
  std::string reacting_;  ///< the keys of the sources that depend on the state
};

}  // namespace sotto
