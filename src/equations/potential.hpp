#pragma once

#include <optional>

#include "equations/induction.hpp"

namespace sotto {

/// The vector potential and the electric potential, which relax together to the Coulomb gauge.
class VectorPotential final : public Equation {
 public:
  VectorPotential(Model& model, Flow& flow, const Induction& induction);

  void transfer(Archive& archive) override;
  void complete() override;
  void build() override;
  void finish_start(InitialState& initial) override;
  void reset() override;

  [[nodiscard]] bool acts_back() const override {
    return now().fluid.lorentz == LorentzForm::vector_potential;
  }
  std::vector<double> begin_step() override;
  void refresh() override;
  void relax(double reduction, double last) override;
  [[nodiscard]] Update judge() override { return update_; }
  void advance() override;

  void report(Diagnostics& row) const override;
  [[nodiscard]] std::vector<std::string> field_names() const override {
    return {"A_x", "A_y", "A_z", "electric_potential"};
  }
  [[nodiscard]] std::optional<Array> field(const std::string& name) const override;

 private:
  Helmholtz& poisson();
  double approach_field();
  std::array<double, 2> correct_gauge(double reduction);

  Flow* flow_;
  MagneticField field_;
  Potential potential_;
  std::optional<Helmholtz> poisson_;
  bool poisson_is_prepared_ = false;
  std::optional<VectorDiffusion> diffusion_;
  bool stiff_ = false;
  Update update_;
};

}  // namespace sotto
