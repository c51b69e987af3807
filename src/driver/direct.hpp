#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "equations/equation.hpp"
#include "solvers/jacobian.hpp"

namespace sotto {

/// Newton's method on all equations at once, with a factorised Jacobian. The factors are kept from
/// step to step for as long as they serve, and Anderson mixing makes up for their age.
class Direct {
 public:
  /// None if the case is to be relaxed. Throws InputError if it asks for what cannot be.
  static std::unique_ptr<Direct> choose(Model& model, const Equations& equations);

  Direct(Model& model, const Equations& equations, const Dissection& dissection);
  /// Once the equations have named their scalars.
  void build();
  /// The Jacobian goes into a checkpoint, so that a resumed run takes the same updates.
  void transfer(Archive& archive);

  [[nodiscard]] std::vector<Variable> variables() const;

  void begin_step();
  /// Takes the relative sizes of this update and the last. Returns whether new factors are due,
  bool review(double size, double last);
  /// which this prepares for, by taking the update back.
  void renew();
  /// Has the next update factorise.
  void forget() { lead_ = 0; }
  /// One update. The equations must be refreshed, and are so again after it.
  void update();

  /// By this factor, factors for a shorter step may understate an update.
  [[nodiscard]] double understatement() const;
  /// How much longer a step could be than the last.
  [[nodiscard]] double growth() const;
  /// In this step.
  [[nodiscard]] int factorisations() const { return factorisations_; }

 private:
  struct Part {
    Equation* equation;
    int first;  ///< of its variables
  };
  /// A scalar unknown, and the change of the fields that goes with a unit of it.
  struct Border {
    double* value;
    Span<double> response;
  };

  void refresh() const;
  void find_residuals(const KindFields& results) const;
  [[nodiscard]] std::vector<double> constraints() const;
  void factorise();
  void meet_constraints() const;

  Model* model_;
  const Equations* equations_;
  std::vector<Part> parts_;
  KindFields fields_;
  int kinds_ = 0;
  std::optional<Jacobian> jacobian_;
  Span<double> change_;
  std::vector<Border> borders_;
  std::vector<double> sensitivities_;  ///< of each constraint to each scalar, by rows

  double patience_;         ///< the updates that cost as much as a factorisation
  double lead_ = 0;         ///< of the step that the factors are for; zero if they are due
  double updates_ = 0;      ///< in this step, with these factors
  double wasted_ = 0;       ///< with these factors: the updates that new ones would have spared
  double moved_ = 0;        ///< the sum of the updates' sizes, with these factors
  double contraction_ = 0;  ///< in this step, of the update after a first one
  int factorisations_ = 0;
};

}  // namespace sotto
